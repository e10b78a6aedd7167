import { createHash } from 'node:crypto';
import { InputError } from '@/lib/input-error';
import { plural } from '@/lib/units';
import { openBytes, type ReadOptions } from '@/server/files/bytes';
import { UnknownEncodingError } from '@/server/files/code-pages';
import { fold } from '@/server/files/rows';
import type { Mapping, Question, SkipReason, Survey } from '@/server/services/schemas/mapping';
import { examine, NOTHING, plain, type Outcome } from './examine';
import type { Grid } from './formats/grid';
import { formatOf, openGrid } from './formats/open';
import { stretch } from './reading/pass';
import type { MeasurementFile } from './trace';
import type { Understanding } from './understanding';

const FAULTS: readonly SkipReason[] = ['badTime', 'badNumber', 'outOfRange', 'noCell', 'ragged'];

/** A few bad rows are skipped and shown. Many mean that the file is not what it was taken for. */
function checkYield({ figures: { samples }, skippedRows }: Outcome): void {
  const faults = skippedRows.filter(({ reason }) => FAULTS.includes(reason));
  const faulty = faults.reduce((sum, { count }) => sum + count, 0);
  const slipped = faults.find(({ reason, count }) => reason === 'ragged' && count > samples / 10);
  const worst = slipped ?? (faulty > samples ? faults[0] : samples === 0 ? skippedRows[0] : undefined);
  if (!worst && samples > 0) return;
  if (!worst) throw new InputError('no row has a load: there is only a header');
  const { label, count, examples } = worst;
  const example = examples
    .slice(0, 1)
    .map(({ row, text }) => `, such as row ${row}: ${text}`)
    .join('');
  const cause = `${label.replace(/^./, (letter) => letter.toLowerCase())} in ${plural(count, 'row')}`;
  throw new InputError(`${samples === 0 ? 'no row has a load: ' : ''}${cause}${example}`);
}

function describe(
  grid: Pick<Grid, 'format' | 'sheets' | 'headings'>,
  gzipped: boolean,
  { figures, skippedRows }: Pick<Outcome, 'figures' | 'skippedRows'>,
  found: Pick<Understanding, 'mapping' | 'questions' | 'notes'>,
): Survey {
  const { format, sheets = [], headings } = grid;
  const skipped = skippedRows.reduce((sum, { count }) => sum + count, 0);
  const names = headings.map(({ name }) => fold(name)).sort();
  return {
    ...{ format, gzipped, sheets, columns: headings.map(({ name, examples }) => ({ name, examples })) },
    fingerprint: createHash('sha256').update(names.join('\n')).digest('hex').slice(0, 16),
    ...{ mapping: plain(found.mapping), questions: found.questions, notes: found.notes },
    ...{ ...figures, rows: figures.samples + skipped, skipped, skippedRows },
  };
}

function askEncoding({ line, readings }: UnknownEncodingError): Question {
  const choices = readings.map(({ encoding, preview }) => ({ label: `${preview} (${encoding})`, patch: { encoding } }));
  const cause = `Line ${line} is not UTF-8, and its encoding cannot be told.`;
  return { field: 'encoding', cause, choices, flag: '--encoding NAME, such as gbk or windows-1251' };
}

/**
 * Reads a whole file and says what it holds. What a person could settle comes back as questions; a file that no
 * answer could mend is an InputError.
 */
export async function surveyFile(
  { path, name }: MeasurementFile,
  given: Mapping = {},
  options: ReadOptions = {},
): Promise<Survey> {
  const source = await openBytes(path);
  let grid: Grid | undefined;
  try {
    grid = await openGrid(source, given, stretch(options, 0, 0.4));
    const outcome = await examine(grid, name, plain(given), stretch(options, grid.format === 'pm-xml' ? 0.4 : 0, 1));
    if (outcome.found.questions.length === 0) checkYield(outcome);
    options.onProgress?.(1);
    return describe(grid, source.gzipped, outcome, outcome.found);
  } catch (error) {
    if (!(error instanceof UnknownEncodingError)) throw error;
    const found = { mapping: given, questions: [askEncoding(error)], notes: [] };
    return describe(grid ?? { format: await formatOf(source), headings: [] }, source.gzipped, NOTHING, found);
  } finally {
    await grid?.close?.();
  }
}
