// A backup is one gzip stream of:
//   the signature, which names the format
//   a frame with the manifest, as JSON
//   for each table, frames of Postgres's COPY text and then an empty frame
//   the end mark, and the SHA-256 of all the frames
// A frame is its length in four bytes, high byte first, and then its content.

export const FORMAT = 1;
export const SIGNATURE = /^Headroom backup, format (\d{3})\n$/;
export const LENGTH_BYTES = 4;
export const END_MARK = 0xffff_ffff;
export const CHECKSUM_BYTES = 32;
export const END_OF_TABLE = Buffer.alloc(0);

export function signatureOf(format: number): Buffer {
  return Buffer.from(`Headroom backup, format ${String(format).padStart(3, '0')}\n`);
}

export function frameOf(content: Buffer): Buffer {
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(content.length);
  return Buffer.concat([length, content]);
}
