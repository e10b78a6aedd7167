import { analyse } from 'chardet';
import { InputError } from '@/lib/input-error';

export interface CodePageReading {
  readonly encoding: string;
  /** The first doubtful words, as this code page has them. */
  readonly preview: string;
}

export class UnknownEncodingError extends InputError {
  constructor(
    readonly line: number,
    readonly readings: readonly CodePageReading[],
  ) {
    super(`Line ${line} is in an encoding that cannot be told. Save the file as UTF-8.`);
  }
}

const CODE_PAGES = ['gb18030', 'big5', 'shift_jis', 'euc-jp', 'euc-kr', 'koi8-r'].concat(
  [1251, 1250, 1252, 1253, 1254, 1255, 1256].map((page) => `windows-${page}`),
);
const SURE = { confidence: 80, lead: 30, distinctBytes: 24 };
/**
 * No Western word has four accented letters in a row, three capitals with accents, or a symbol among its letters.
 * Other scripts turn into just that when they are read as Windows-1252.
 */
const NOT_WESTERN =
  /[^\p{ASCII}\s]{4}|[À-Þ]{3}|[\x80-\x9fƒ]|\p{L}[£¥¹³¼½¾¿¯±¶¤¦¨¬¸†‡ˆ˜]+\p{L}|[£¥¯¼½¾±¶¤¦¨¬¸][À-ÿ]|[À-ÿ][£¥¯¼½¾±¶¤¦¨¬¸÷×¡¿]/u;

export function decodeAs(encoding: string, bytes: Uint8Array): string {
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which lacks the euro sign, curly quotes and dashes.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

/**
 * Names the code page of text that is not Unicode, or throws. `expected` matches words that such a file is likely
 * to hold: they settle what is too short for statistics.
 */
export function findCodePage(bytes: Uint8Array, firstLine = 1, expected?: RegExp): string {
  const western = decodeAs('windows-1252', bytes);
  const odd = NOT_WESTERN.exec(western);
  if (!odd) return 'windows-1252';

  const words = Buffer.from(bytes)
    .toString('latin1')
    .split(/[\t\n\r,;"]/)
    .filter((word) => /[\x80-\xff]/.test(word));
  const sample = Buffer.from(`${[...new Set(words)].slice(0, 2_000).join(' ')} `, 'latin1');
  const readings = CODE_PAGES.map((encoding) => ({ encoding, text: decodeAs(encoding, sample) })).filter(
    ({ text }) => !/[\ufffd\x80-\x9f\p{Co}]/u.test(text),
  );
  const familiar = readings.filter(({ text }) => expected?.test(text));
  if (familiar[0] && familiar.length === 1) return familiar[0].encoding;

  const [best, second] = analyse(sample);
  const isSure = best && best.confidence >= SURE.confidence && best.confidence - (second?.confidence ?? 0) >= SURE.lead;
  const likeliest = readings.find(({ encoding }) => encoding === best?.name.toLowerCase());
  // A few characters, often repeated, make the statistics sure of nonsense.
  const isVaried = new Set(sample.filter((byte) => byte >= 0x80)).size >= SURE.distinctBytes;
  if (isSure && isVaried && likeliest) return likeliest.encoding;
  throw new UnknownEncodingError(
    firstLine + western.slice(0, odd.index).split(/\r\n|\r|\n/).length - 1,
    readings.map(({ encoding, text }) => ({ encoding, preview: text.slice(0, 24).trim() })),
  );
}
