import { InputError } from '@/lib/input-error';
import type { ByteSource, ReadOptions } from '@/server/files/bytes';
import { LIMITS } from '@/server/files/limits';
import { DELIMITERS, RowSplitter, type SheetRow } from '@/server/files/rows';
import { Decoder } from '@/server/files/text';
import type { Mapping } from '@/server/services/schemas/mapping';
import { TELLING_WORDS } from '../names/words';
import { findHeader, HEAD_ROWS, rowsBelow, type Grid, type Header } from './grid';

const HEAD_CHARACTERS = 200_000;

/** Tries each delimiter on the start of a file, and keeps the one that gives the best header. */
function findDelimitedHeader(text: string, isWhole: boolean, given: Mapping): Header & { delimiter: string } {
  if (isWhole && text.trim() === '') throw new InputError('the file is empty');
  const faults: unknown[] = [];
  const [best] = DELIMITERS.flatMap((delimiter) => {
    try {
      const header = findHeader(new RowSplitter(delimiter).split(text, isWhole).slice(0, HEAD_ROWS), given);
      return header ? [{ ...header, delimiter }] : [];
    } catch (error) {
      faults.push(error);
      return [];
    }
  }).sort((a, b) => b.score - a.score);
  if (faults.length > 0 && !best?.hasLoad) throw faults[0];
  if (!best) throw new InputError('found no header row that names the columns, such as "time,cell,dl_pct,ul_pct"');
  return best;
}

export async function openDelimited(source: ByteSource, given: Mapping, { signal }: ReadOptions): Promise<Grid> {
  let decoder: Decoder | undefined;
  const pieces = (options: ReadOptions): AsyncIterable<string> => {
    decoder = new Decoder({ encoding: given.encoding, expected: TELLING_WORDS });
    return decoder.decodeAll(source.chunks(options));
  };
  let text = '';
  let isWhole = true;
  for await (const piece of pieces({ signal })) {
    text += piece;
    isWhole = text.length < (/[\r\n].*[\r\n]/s.test(text) ? HEAD_CHARACTERS : 2 * LIMITS.lineCharacters);
    if (!isWhole) break;
  }
  const { number, delimiter, headings, head, title } = findDelimitedHeader(text, isWhole, given);

  async function* split(options: ReadOptions): AsyncIterable<SheetRow[]> {
    const splitter = new RowSplitter(delimiter);
    for await (const piece of pieces(options)) yield splitter.split(piece, false);
    yield splitter.split('', true);
  }
  return {
    ...{ format: delimiter === '\t' ? 'tsv' : 'csv', delimiter, headings, head, title },
    settled: () => {
      const encoding = decoder?.codePage;
      return encoding
        ? { mapping: { encoding }, notes: [`The text is read as ${encoding}.`] }
        : { mapping: {}, notes: [] };
    },
    rows: (_, options) => rowsBelow(number, split(options)),
  };
}
