import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { InputError } from '@/lib/input-error';

const SNIFFED_BYTES = 4_096;

const READ_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ERR_FS_FILE_TOO_LARGE: 'it is too large',
  ERR_STRING_TOO_LONG: 'it is too large',
};

/** Without a byte-order mark, UTF-16 shows in the zero byte that each Latin character has on the same side. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';

  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const lead = zerosAt(1) - zerosAt(0);
  if (Math.abs(lead) <= head.length / 8) return undefined;
  return lead > 0 ? 'utf-16le' : 'utf-16be';
}

function withoutUtf8Mark(bytes: Uint8Array): Uint8Array {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

function decodeWindows1252(bytes: Uint8Array): string {
  // Unless it streams, Node 20 reads this as Latin-1, which lacks the euro sign, curly quotes and dashes.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** A few bytes pasted into UTF-8 from another encoding must not garble the rest of the file. */
function decodeMostlyUtf8(bytes: Uint8Array): string | undefined {
  let lead = 0;
  const text = Buffer.from(bytes)
    .toString('latin1')
    .replace(/[\x80-\xff]+/g, (characters) => {
      const run = Buffer.from(characters, 'latin1');
      const sound = isUtf8(run);
      lead += sound ? 1 : -1;
      return sound ? run.toString() : decodeWindows1252(run);
    });
  return lead > 0 ? text : undefined;
}

/** Decodes UTF-16, else UTF-8, else Windows-1252. A byte-order mark is left out. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Order(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);

  const body = withoutUtf8Mark(bytes);
  if (isUtf8(body)) return new TextDecoder('utf-8').decode(body);
  return decodeMostlyUtf8(body) ?? decodeWindows1252(body);
}

/**
 * For text that will be stored. A file does not name its code page, but no Western word has four accented letters
 * in a row, while Cyrillic, Greek and East Asian ones turn into just that when read as Windows-1252.
 */
export function decodeUpload(bytes: Uint8Array): string {
  const text = decodeText(bytes);
  const guessed = !utf16Order(bytes) && !isUtf8(bytes) && decodeMostlyUtf8(bytes) === undefined;
  const garbled = guessed ? /[^\p{ASCII}\s]{4}/u.exec(text) : null;
  if (!garbled) return text;
  const line = text.slice(0, garbled.index).split(/\r\n|\r|\n/).length;
  throw new InputError(`Line ${line} is in an encoding that cannot be told. Save the file as UTF-8.`);
}

export async function readTextFile(path: string): Promise<string> {
  try {
    return decodeText(await readFile(path));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot read ${path}: ${READ_FAULTS[code ?? ''] ?? message}`);
  }
}
