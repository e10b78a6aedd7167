import { isDeepStrictEqual } from 'node:util';
import type { ReadOptions } from '@/server/files/bytes';
import type { Mapping, SkippedRows } from '@/server/services/schemas/mapping';
import type { Grid } from './formats/grid';
import type { Side } from './names/counters';
import { Figures, type FileFigures } from './reading/figures';
import { Pass, stretch } from './reading/pass';
import { understand, type Seen, type Understanding } from './understanding';
import { SIDES } from './understanding/columns';
import { quoted } from './understanding/findings';
import { HIGHEST_SHARE } from './understanding/verdicts';

/** A decision can change what the rows show, as a decimal mark does their range, and so lead to another. */
const MOST_PASSES = 4;

export interface Outcome {
  /** What it started from. */
  readonly given: Mapping;
  readonly found: Understanding;
  readonly seen?: Seen;
  readonly figures: FileFigures;
  readonly skippedRows: readonly SkippedRows[];
}

export const NOTHING = { figures: new Figures({ from: 0, to: 0 }).result(), skippedRows: [] };

/** Without the keys that are undefined. */
export function plain(mapping: Mapping): Mapping {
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
      return { given, found, seen, figures: figures.result(), skippedRows: pass.reader.skips.list() };
    }
    tried = found.working;
  }
}

/** Reads the file again with more of it settled, and a note that says why. */
type Retry = (outcome: Outcome, patch: Mapping, note: string) => Promise<Outcome>;

/** A used and available pair stands in for a stated load that is blank, and tells the unit of one that is small. */
async function consultPair(outcome: Outcome, side: Side, retry: Retry): Promise<Outcome> {
  const { given, found, seen } = outcome;
  const [source, spread] = [found.sources[side], seen?.spreads[side]];
  const pair = source?.rivals.find(({ hint, total }) => hint === 'count' && total !== undefined);
  if (!source || !spread || !pair || given[side]) return outcome;
  const isBlank = spread.count + spread.signed === 0;
  if (!isBlank && (found.mapping[side]?.unit || spread.max > HIGHEST_SHARE)) return outcome;

  const { columns } = source;
  const instead = `${quoted(columns)} is blank, so the load is worked out from ${quoted(pair.columns)}.`;
  const paired = await retry(outcome, { [side]: { columns: pair.columns, total: pair.total, unit: 'count' } }, instead);
  if (isBlank) return paired;
  const scale = (paired.figures[side === 'dl' ? 'maxDlPct' : 'maxUlPct'] ?? 0) / spread.max;
  const isAbout = (factor: number): boolean => scale > factor / 2 && scale < 2 * factor;
  if (!isAbout(1) && !isAbout(100)) return outcome;
  const unit = isAbout(1) ? 'percent' : 'share';
  return retry(
    outcome,
    { [side]: { columns, unit } },
    `${quoted(columns)} agrees with ${quoted(pair.columns)} as a ${unit}.`,
  );
}

/** Rows that disagree may be of different cells, such as the carriers of one sector. */
async function separateCells({ headings }: Grid, outcome: Outcome, retry: Retry): Promise<Outcome> {
  const { spare, mapping } = outcome.found;
  for (const more of [...spare.map((column) => [column]), ...(spare.length > 1 ? [spare] : [])]) {
    const cell = headings.map(({ name }) => name).filter((name) => [...(mapping.cell ?? []), ...more].includes(name));
    const finer = await retry(outcome, { cell }, `It takes ${quoted(cell)} to tell the cells apart.`);
    if (!finer.seen?.conflict) return finer;
  }
  return outcome;
}

export async function examine(grid: Grid, name: string, given: Mapping, options: ReadOptions): Promise<Outcome> {
  const blind = understand(grid, name, given);
  if (!blind.isReadable) return { given, found: blind, ...NOTHING };
  const quietly = { signal: options.signal };
  // The first rows nearly always settle what the whole file would, which then is read only once.
  const head = await converge(grid, name, given, blind, 'head', quietly);
  let outcome = await converge(grid, name, given, head.found, 'whole', options);

  const reasons = new Map<Outcome, string[]>();
  const retry: Retry = async (before, patch, note) => {
    const wider = { ...before.given, ...patch };
    const next = await converge(grid, name, wider, understand(grid, name, wider, before.seen), 'whole', quietly);
    reasons.set(next, [...(reasons.get(before) ?? []), note]);
    return next;
  };
  for (const side of SIDES) outcome = await consultPair(outcome, side, retry);
  if (outcome.seen?.conflict) outcome = await separateCells(grid, outcome, retry);
  outcome.found.notes.push(...(reasons.get(outcome) ?? []));
  return outcome;
}
