import { InputError } from '@/lib/input-error';
import { firstOf, type ByteSource, type ReadOptions } from '@/server/files/bytes';
import { Decoder } from '@/server/files/text';
import type { Mapping } from '@/server/services/schemas/mapping';
import { openDelimited } from './delimited';
import type { Grid } from './grid';
import { openPmXml } from './pm-xml';
import { openSpreadsheet } from './spreadsheet';

/** By their first bytes, in hexadecimal. */
const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^d0cf11e0/, 'this is an old .xls workbook, or one with a password: save it as XLSX or CSV, with none'],
  [/^1f8b/, 'the file is gzipped twice, and the limit is once: unpack it'],
  [/^(425a683|fd377a58|28b52ffd|377abcaf|52617221)/, 'the file is packed with something other than gzip: unpack it'],
  [/^.{514}7573746172/, 'this is a tar archive: unpack it, and import the files in it'],
  [/^25504446/, 'this is a PDF document, not a table'],
];

export async function formatOf(source: ByteSource): Promise<'xlsx' | 'pm-xml' | 'csv'> {
  const start = await firstOf(source.chunks());
  if (!start) throw new InputError('the file is empty');
  const magic = start.toString('hex', 0, 300);
  if (/^504b0[35]/.test(magic)) return 'xlsx';
  const refusal = OTHER_FORMATS.find(([pattern]) => pattern.test(magic))?.[1];
  if (refusal) throw new InputError(refusal);

  const text = new Decoder({ encoding: 'windows-1252' }).decode(start.subarray(0, 4_096), true).trimStart();
  if (text.split('\0').length > 3) throw new InputError('this is a binary file, not CSV, XLSX or 3GPP performance XML');
  if (/^(\{|\[\s*\{)\s*"/.test(text)) throw new InputError('this is JSON, not CSV, XLSX or 3GPP performance XML');
  return /^<[?!a-z]/i.test(text) ? 'pm-xml' : 'csv';
}

/** The content decides the format, never the name. */
export async function openGrid(source: ByteSource, given: Mapping, options: ReadOptions): Promise<Grid> {
  const open = { xlsx: openSpreadsheet, 'pm-xml': openPmXml, csv: openDelimited }[await formatOf(source)];
  return open(source, given, options);
}
