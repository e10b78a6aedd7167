import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@/lib/input-error';
import { plural } from '@/lib/units';
import { openBytes, type ReadOptions } from '@/server/files/bytes';
import { UnknownEncodingError } from '@/server/files/code-pages';
import { fold } from '@/server/files/rows';
import type { Mapping, Question, SkippedRows, SkipReason, Survey } from '@/server/services/schemas/mapping';
import type { Grid } from './formats/grid';
import { formatOf, openGrid } from './formats/open';
import { Figures, type FileFigures } from './reading/figures';
import { Pass, stretch } from './reading/pass';
import type { MeasurementFile } from './trace';
import { understand, type Seen, type Understanding } from './understanding';
import { quoted } from './understanding/findings';

/** A decision can change what the rows show, as a decimal mark does their range, and so lead to another. */
const MOST_PASSES = 4;
const FAULTS: readonly SkipReason[] = ['badTime', 'badNumber', 'outOfRange', 'noCell', 'ragged'];

interface Outcome {
  readonly found: Understanding;
  readonly seen?: Seen;
  readonly figures: FileFigures;
  readonly skippedRows: readonly SkippedRows[];
}

const NOTHING = { figures: new Figures({ from: 0, to: 0 }).result(), skippedRows: [] };

/** Without the keys that are undefined. */
function plain(mapping: Mapping): Mapping {
  return JSON.parse(JSON.stringify(mapping)) as Mapping;
}

/** Reads the rows, decides on what they show, and reads them again if that changed how they are to be read. */
async function converge(
  grid: Grid,
  name: string,
  given: Mapping,
  start: Understanding,
  extent: 'head' | 'whole',
  options: ReadOptions,
): Promise<Outcome> {
  let tried = start.working;
  for (let passes = 1; ; passes += 1) {
    const pass = new Pass(grid, tried, name);
    const figures = new Figures(pass.sorter);
    for await (const samples of pass.samples(extent, stretch(options, 1 - 0.2 ** (passes - 1), 1 - 0.2 ** passes))) {
      for (const sample of samples) figures.add(sample);
    }
    const seen = { ...pass.reader.evidence, conflict: pass.repeats.conflict };
    const found = understand(grid, name, given, seen);
    const bearing = (mapping: Mapping): Mapping => plain({ ...mapping, encoding: undefined });
    if (passes === MOST_PASSES || isDeepStrictEqual(bearing(found.working), bearing(tried))) {
      return { found, seen, figures: figures.result(), skippedRows: pass.reader.skips.list() };
    }
    tried = found.working;
  }
}

async function examine(grid: Grid, name: string, given: Mapping, options: ReadOptions): Promise<Outcome> {
  const blind = understand(grid, name, given);
  if (!blind.isReadable) return { found: blind, ...NOTHING };
  // The first rows nearly always settle what the whole file would, which then is read only once.
  const head = await converge(grid, name, given, blind, 'head', { signal: options.signal });
  const outcome = await converge(grid, name, given, head.found, 'whole', options);
  if (!outcome.seen?.conflict) return outcome;

  // Rows that disagree may be of different cells, such as the carriers of one sector.
  const { spare, mapping } = outcome.found;
  const order = grid.headings.map((heading) => heading.name);
  for (const more of [...spare.map((column) => [column]), ...(spare.length > 1 ? [spare] : [])]) {
    const cell = order.filter((column) => mapping.cell?.includes(column) === true || more.includes(column));
    const wider = { ...given, cell };
    const start = understand(grid, name, wider, outcome.seen);
    const finer = await converge(grid, name, wider, start, 'whole', { signal: options.signal });
    if (finer.seen?.conflict) continue;
    finer.found.notes.push(`It takes ${quoted(cell)} to tell the cells apart.`);
    return finer;
  }
  return outcome;
}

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
  { figures, skippedRows }: Omit<Outcome, 'found'>,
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
