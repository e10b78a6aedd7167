import { plural } from '@/lib/units';
import { METRIC_KEYS, REPEAT_RULES, type Mapping, type Quantity } from '@/server/services/schemas/mapping';
import type { Outline } from '../formats/grid';
import type { Conflict } from '../reading/repeats';
import { soleCellName, type Evidence } from '../reading/row-reader';
import { chooseKeys, chooseSources, resolveNames, type Source, type Sources } from './columns';
import { Findings, quoted } from './findings';
import { settleTimes } from './times';
import { settleDecimal, settleLoads, settleMetrics } from './units';

const REPEAT_LABELS = {
  highest: 'Keep the highest',
  mean: 'Take the mean',
  first: 'Keep the first',
  last: 'Keep the last',
};

/** What a pass over the rows has shown. */
export interface Seen extends Evidence {
  readonly conflict?: Conflict | undefined;
}

export interface Understanding extends Findings {
  /** Whether the columns are known well enough to read rows. */
  readonly isReadable: boolean;
  /** Columns that may yet prove to be part of a cell's name. */
  readonly spare: readonly string[];
  readonly sources: Sources;
}

function firstGuess(source: Source | undefined): Quantity | undefined {
  return (
    source && { columns: source.columns, total: source.total, unit: source.total === undefined ? 'percent' : 'count' }
  );
}

/** Decides all that the headings, and the rows that were `seen`, can settle. */
export function understand(grid: Outline, fileName: string, given: Mapping, seen?: Seen): Understanding {
  const settled = grid.settled();
  const findings = new Findings({
    ...settled.mapping,
    ...given,
    ...(settled.mapping.sheet && { sheet: settled.mapping.sheet }),
  });
  findings.notes.push(...settled.notes);
  findings.questions.push(...(grid.questions ?? []));
  if (findings.questions.length === 0) resolveNames(grid, findings);
  if (findings.questions.length > 0) return Object.assign(findings, { isReadable: false, spare: [], sources: {} });

  const spare = chooseKeys(grid, findings);
  const sources = chooseSources(grid, findings);
  const isReadable = findings.mapping.time !== undefined && (sources.dl ?? sources.ul) !== undefined;
  if (seen) {
    settleDecimal(grid, seen, findings);
    settleLoads(grid, sources, seen, findings);
    settleMetrics(sources, seen, findings);
    settleTimes(grid, fileName, seen.times, findings);
    settleCells(grid, fileName, seen, findings);
    const { count, firstRow } = seen.halfRead;
    const rows = `${plural(count, 'row')}, from row ${firstRow}`;
    if (count > 0)
      findings.notes.push(`One direction is out of range or not a number, and is left as a gap, in ${rows}.`);
  } else {
    const metrics = Object.fromEntries(METRIC_KEYS.map((key) => [key, firstGuess(sources[key])]));
    findings.working = { ...findings.working, dl: firstGuess(sources.dl), ul: firstGuess(sources.ul), metrics };
  }
  return Object.assign(findings, { isReadable, spare, sources });
}

function settleCells({ headings }: Outline, fileName: string, { conflict, times }: Seen, findings: Findings): void {
  const { cell = [], cellName, repeats, timeZone, time, date } = findings.mapping;
  if (cell.length === 0 && cellName === undefined) {
    findings.notes.push(`No column names a cell, so the file is one cell: "${soleCellName(fileName)}".`);
  }
  if (!conflict) return;
  if (repeats)
    return void findings.notes.push(
      `Where rows disagree about a cell and time: ${REPEAT_LABELS[repeats].toLowerCase()}.`,
    );

  const when = new Date(conflict.at);
  const mayBeSummerTime = times.zoneless && !timeZone && when.getUTCDay() === 0 && when.getUTCHours() < 4;
  const isName = (example: string): boolean => /\p{L}|^\d{1,6}$/u.test(example);
  const others = headings.filter(
    ({ name, examples }) => ![time, date, ...cell].includes(name) && examples.length > 1 && examples.every(isName),
  );
  const cause =
    `Rows ${conflict.rows.join(' and ')} give "${conflict.cell}" different loads at the same time. ` +
    `Another column may tell their cells apart${mayBeSummerTime ? ', or the clocks went back in their time zone' : ''}.`;
  const choices = [
    ...others.slice(0, 5).map(({ name }) => ({
      label: `A cell is named by ${quoted([...cell, name])}`,
      patch: { cell: [...cell, name] },
    })),
    ...REPEAT_RULES.map((rule) => ({ label: REPEAT_LABELS[rule], patch: { repeats: rule } })),
  ];
  const flag = `${mayBeSummerTime ? '--time-zone ZONE, or ' : ''}--map cell=COLUMN for each column that names a cell, or --repeats ${REPEAT_RULES.join('|')}`;
  findings.ask({ field: 'repeats', cause, choices, flag });
}
