/** The `code` of a system error (`ENOENT`) or of a Postgres error (`28P01`). */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The line of a Postgres program's output that says why it gave up. */
export function complaintIn(output: string): string {
  const lines = output.trim().split(/\r?\n/);
  const complaint = lines.findLast((line) => /FATAL|PANIC|error/.test(line)) ?? lines.at(-1) ?? '';
  return complaint.replace(/^.*(?:FATAL|PANIC):\s+/, '');
}
