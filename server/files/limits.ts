const MIB = 2 ** 20;

/** What a streamed file may hold. Keep docs/measurements.md in step. */
export const LIMITS = {
  fileBytes: 2_048 * MIB,
  unpackedBytes: 8_192 * MIB,
  /** Real exports pack some 5 to 50 times. It counts from `freelyUnpackedBytes` on. */
  packingRatio: 200,
  freelyUnpackedBytes: 32 * MIB,
  /** A workbook's shared strings are the one part of a file that is held in memory. */
  sharedStringBytes: 64 * MIB,
  lineCharacters: MIB,
  columns: 10_000,
  nesting: 32,
  cells: 50_000,
} as const;

export function formatBytes(bytes: number): string {
  return bytes >= 1_024 * MIB ? `${bytes / (1_024 * MIB)} GiB` : `${bytes / MIB} MiB`;
}
