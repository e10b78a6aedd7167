import { isAscii, isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { InputError } from '@/lib/input-error';
import { readFault } from './bytes';
import { decodeAs, findCodePage } from './code-pages';

const SNIFFED_BYTES = 4_096;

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

/** A few bytes pasted into UTF-8 from another encoding must not garble the rest of the file. */
function decodeMostlyUtf8(bytes: Uint8Array): string | undefined {
  let lead = 0;
  const text = Buffer.from(bytes)
    .toString('latin1')
    .replace(/[\x80-\xff]+/g, (characters) => {
      const run = Buffer.from(characters, 'latin1');
      const sound = isUtf8(run);
      lead += sound ? 1 : -1;
      return sound ? run.toString() : decodeAs('windows-1252', run);
    });
  return lead > 0 ? text : undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = decodeAs('windows-1252', bytes.subarray(0, SNIFFED_BYTES));
  const label = /<\?xml\s[^>]*encoding=["']((?:iso|windows|gb|big5|shift|euc|koi)[\w-]*)["']/i.exec(head)?.[1];
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

export interface DecodeOptions {
  /** For text that is not Unicode. Unicode shows in the bytes, and always wins. */
  readonly encoding?: string | undefined;
  /** Words that help to tell the code page. */
  readonly expected?: RegExp;
}

/** Decodes a file piece by piece: UTF-16, UTF-8, or a code page. A byte-order mark is left out. */
export class Decoder {
  /** Set at the first text that is not Unicode, which may lie far into the file. */
  codePage: string | undefined;
  private stream: InstanceType<typeof TextDecoder> | undefined;
  private named: string | undefined;
  private held: Uint8Array | undefined;
  private line = 1;

  constructor(private readonly options: DecodeOptions = {}) {}

  decode(chunk: Uint8Array, isLast: boolean): string {
    const bytes = this.held ? Buffer.concat([this.held, chunk]) : this.begin(chunk);
    // Hold back what may be half of a character: no encoding has a byte below "0" inside one.
    const whole = isLast || this.stream ? bytes.length : bytes.findLastIndex((byte) => byte < 0x30) + 1 || bytes.length;
    this.held = bytes.subarray(whole);
    const piece = bytes.subarray(0, whole);
    return this.stream?.decode(piece, { stream: true }) ?? this.decodeUnmarked(piece);
  }

  async *decodeAll(chunks: AsyncIterable<Uint8Array>): AsyncIterable<string> {
    for await (const chunk of chunks) yield this.decode(chunk, false);
    yield this.decode(new Uint8Array(), true);
  }

  private begin(chunk: Uint8Array): Uint8Array {
    if (/^(fffe0000|0000feff)$/.test(Buffer.from(chunk.subarray(0, 4)).toString('hex'))) {
      throw new InputError('The file is in UTF-32. Save it as UTF-8.');
    }
    const utf16 = utf16Order(chunk);
    if (utf16) this.stream = new TextDecoder(utf16);
    this.named = this.options.encoding ?? declaredEncoding(chunk);
    return withoutUtf8Mark(chunk);
  }

  private decodeUnmarked(bytes: Uint8Array): string {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const unicode = isUtf8(buffer) ? buffer.toString() : undefined;
    const text = unicode ?? (this.named ? undefined : decodeMostlyUtf8(bytes));
    if (text === undefined) {
      this.codePage = this.named ?? findCodePage(bytes, this.line, this.options.expected);
      this.stream = new TextDecoder(this.codePage);
      return this.stream.decode(bytes, { stream: true });
    }
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.line += 1;
    return text;
  }
}

/** Decodes a whole file, or throws an InputError where its code page cannot be told. */
export function decodeText(bytes: Uint8Array): string {
  // Nearly every body of a request, for which the sniffing would cost more than the parsing.
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isAscii(buffer) && !buffer.includes(0)) return buffer.toString('latin1');
  return new Decoder().decode(bytes, true);
}

export { decodeText as decodeUpload };

export async function readTextFile(path: string): Promise<string> {
  try {
    return decodeText(await readFile(path));
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${readFault(error)}`);
  }
}
