import { InputError } from '@/lib/input-error';
import { fold } from '@/server/files/rows';
import {
  METRIC_KEYS,
  type Choice,
  type Mapping,
  type MetricKey,
  type Quantity,
} from '@/server/services/schemas/mapping';
import type { Outline } from '../formats/grid';
import type { Side } from '../names/counters';
import { findCell, findTime } from '../names/keys';
import { hintOf, loadCandidates, metricCandidates, prbCountsIn, type Candidate, type UnitHint } from '../names/loads';
import { has, type Heading } from '../names/words';
import { quoted, type Findings } from './findings';

export const SIDES = ['dl', 'ul'] as const;
export const SIDE_NAMES = { dl: 'downlink', ul: 'uplink' };
const CHOICES = 30;

/** The columns of a quantity, before the values have had their say on the unit. */
export interface Source {
  readonly columns: string[];
  readonly hint: UnitHint;
  readonly total: Quantity['total'];
  readonly rivals: readonly Candidate[];
}

export type Sources = Partial<Record<Side | MetricKey, Source>>;

function columnChoices(headings: readonly Heading[], patch: (name: string) => Mapping): Choice[] {
  return headings.slice(0, CHOICES).map(({ name }) => ({ label: name, patch: patch(name) }));
}

export function candidateChoice(side: Side, { columns, total, hint }: Candidate): Choice {
  const isPair = total !== undefined && hint === 'count';
  const label = columns.join(' + ') + (isPair ? ` out of ${total}` : '');
  return { label, patch: { [side]: isPair ? { columns, total, unit: 'count' } : { columns } } };
}

/** Spells the mapping's columns as the file does, and asks about those that it lacks. */
export function resolveNames({ headings }: Outline, findings: Findings): void {
  const names = headings.map(({ name }) => name);
  const resolve =
    (field: keyof Mapping, flag: string, patch: (name: string) => Mapping) =>
    (name: string): string => {
      const found = names.find((each) => each === name) ?? names.find((each) => fold(each) === fold(name));
      const cause = `There is no column "${name}": the file has ${quoted(names)}.`;
      if (!found) findings.ask({ field, cause, choices: columnChoices(headings, patch), flag: `--map ${flag}=COLUMN` });
      return found ?? name;
    };
  const quantity = ({ columns, total, unit }: Quantity, find: (name: string) => string): Quantity => ({
    ...(columns && { columns: columns.map(find) }),
    ...(unit && { unit }),
    ...(total !== undefined && { total: typeof total === 'string' ? find(total) : total }),
  });
  const { mapping } = findings;
  for (const field of ['time', 'date'] as const) {
    const name = mapping[field];
    if (name) findings.decide({ [field]: resolve(field, field, (each) => ({ [field]: each }))(name) });
  }
  if (mapping.cell) findings.decide({ cell: mapping.cell.map(resolve('cell', 'cell', (each) => ({ cell: [each] }))) });
  for (const side of SIDES) {
    const find = resolve(side, side, (each) => ({ [side]: { columns: [each] } }));
    if (mapping[side]) findings.decide({ [side]: quantity(mapping[side], find) });
  }
  for (const [key, given] of Object.entries(mapping.metrics ?? {})) {
    const find = resolve('metrics', key, (each) => ({ metrics: { [key]: { columns: [each] } } }));
    findings.decide({ metrics: { [key]: quantity(given, find) } });
  }
}

/** Settles the time and the cell. Returns the columns that may yet prove to be part of a cell's name. */
export function chooseKeys({ headings }: Outline, findings: Findings): string[] {
  const { time, date, day, cell, cellName } = findings.mapping;
  const found = findTime(headings);
  if (time === undefined && found.time === undefined && date === undefined) {
    const cause = `No column holds a time: the file has ${quoted(headings.map(({ name }) => name))}.`;
    const choices = columnChoices(headings, (name) => ({ time: name }));
    findings.ask({ field: 'time', cause, choices, flag: '--map time=COLUMN' });
  } else {
    const chosen = time ?? found.time ?? date;
    const dateColumn = date ?? (day === undefined && chosen === found.time ? found.date : undefined);
    findings.decide({ time: chosen, date: dateColumn === chosen ? undefined : dateColumn });
  }
  if (cell !== undefined || cellName !== undefined) return [];
  const cells = findCell(headings);
  findings.decide({ cell: cells.cell });
  return cells.spare;
}

function sourceOf(
  given: Quantity | undefined,
  candidates: readonly Candidate[],
  headings: readonly Heading[],
): Source | undefined {
  const isCount = given?.total !== undefined || given?.unit === 'count';
  const best = given?.columns
    ? candidates.find(({ columns }) => columns[0] === given.columns?.[0])
    : (candidates.find(({ hint }) => isCount && hint === 'count') ?? candidates[0]);
  const columns = given?.columns ?? best?.columns;
  const heading = headings.find(({ name }) => name === columns?.[0]);
  if (!columns || !heading) return undefined;
  const rivals = candidates.filter((each) => each !== best);
  return { columns, hint: best?.hint ?? hintOf(heading), total: given?.total ?? best?.total, rivals };
}

export function chooseSources({ headings, format }: Outline, findings: Findings): Sources {
  const sources: Sources = {};
  const { mapping } = findings;
  const claimed = new Set(
    [mapping.dl, mapping.ul, ...Object.values(mapping.metrics ?? {})].flatMap((each) => each?.columns ?? []),
  );
  const free = (given: Quantity | undefined): readonly Heading[] =>
    given?.columns ? headings : headings.filter(({ name }) => !claimed.has(name));
  for (const side of SIDES) {
    const candidates = loadCandidates(free(mapping[side]), side);
    const source = (sources[side] = sourceOf(mapping[side], candidates, headings));
    if (!source || mapping[side]?.columns) continue;
    const rank = candidates.find(({ columns }) => columns === source.columns)?.rank;
    const tied = candidates.filter((each) => each.rank === rank);
    const heading = headings.find(({ name }) => name === source.columns[0]);
    if (tied.length > 1) {
      const cause = `${quoted(tied.flatMap(({ columns }) => columns))} could each be the ${SIDE_NAMES[side]} load.`;
      const choices = tied.map((each) => candidateChoice(side, each));
      findings.ask({ field: side, cause, choices, flag: `--map ${side}=COLUMN` });
    } else if (heading && has(heading, 'peak')) {
      findings.notes.push(`"${heading.name}" is a peak, so it overstates the mean load.`);
    } else if (heading && !has(heading, 'dl', 'ul') && source.hint !== 'permille') {
      findings.notes.push(`"${heading.name}" names no direction, and is taken for the downlink.`);
    }
  }
  for (const key of METRIC_KEYS) {
    const given = mapping.metrics?.[key];
    sources[key] = sourceOf(given, metricCandidates(free(given), key), headings);
  }
  if (!sources.dl && !sources.ul) askForLoad(headings, format === 'pm-xml' ? 'counter' : 'column', findings);
  return sources;
}

function askForLoad(headings: readonly Heading[], noun: string, findings: Findings): void {
  const { time, date, cell = [] } = findings.mapping;
  const others = headings.filter(({ name }) => ![time, date, ...cell].includes(name));
  if (others.length === 0) throw new InputError(`no ${noun} holds a load: there is only a time and a cell`);
  const counts = prbCountsIn(others);
  const names = (some: readonly Heading[]): string => quoted(some.map(({ name }) => name));
  const cause =
    counts.length > 0
      ? `The load cannot be known: ${names(counts)} may count PRBs, but nothing says how many are used, or of what total.`
      : `No ${noun} is known to hold a PRB load: the file has ${names(others)}.`;
  const choices = columnChoices(counts.length > 0 ? counts : others, (name) => ({ dl: { columns: [name] } }));
  findings.ask({ field: 'dl', cause, choices, flag: `--map dl=COLUMN${counts.length > 0 ? ' --total-prbs N' : ''}` });
}
