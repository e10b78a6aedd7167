import {
  METRIC_KEYS,
  patchMapping,
  UNIT_LABELS,
  type Choice,
  type Quantity,
  type Unit,
} from '@/server/services/schemas/mapping';
import type { Outline } from '../formats/grid';
import type { Side } from '../names/counters';
import { totalsIn } from '../names/loads';
import type { Evidence } from '../reading/row-reader';
import { candidateChoice, SIDE_NAMES, SIDES, type Sources } from './columns';
import { quoted, type Findings } from './findings';
import { HIGHEST_SHARE, judge, misfit, type Verdict } from './verdicts';

/** The PRBs of an LTE carrier of 5 to 20 MHz, and of the commonest NR carriers. */
const USUAL_TOTALS = [25, 50, 75, 100, 106, 273];

function unitChoices(
  grid: Outline,
  sides: readonly Side[],
  sources: Sources,
  units: readonly Unit[],
  max: number,
): Choice[] {
  const patch = (more: (side: Side) => Quantity): Choice['patch'] =>
    Object.fromEntries(sides.map((side) => [side, { columns: sources[side]?.columns, ...more(side) }]));
  const totalOf = (side: Side): string | undefined => totalsIn(grid.headings, side)[0]?.name;
  const totals = sides.map(totalOf).filter((name) => name !== undefined);
  const numbers = max > HIGHEST_SHARE ? USUAL_TOTALS.filter((total) => total >= max) : [];
  return [
    ...units.map((unit) => ({ label: UNIT_LABELS[unit], patch: patch(() => ({ unit })) })),
    ...(totals.length === sides.length
      ? [{ label: `PRBs out of ${quoted(totals)}`, patch: patch((side) => ({ unit: 'count', total: totalOf(side) })) }]
      : numbers.map((total) => ({ label: `PRBs out of ${total}`, patch: patch(() => ({ unit: 'count', total })) }))),
  ];
}

export function settleLoads(grid: Outline, sources: Sources, { spreads }: Evidence, findings: Findings): void {
  const verdictOf = (side: Side, sibling?: Unit): Verdict | undefined => {
    const [source, spread, given] = [sources[side], spreads[side], findings.mapping[side]];
    if (!source || !spread) return undefined;
    const unit = given?.unit ?? (given?.total === undefined ? undefined : 'count');
    const verdict = unit ? { unit } : judge(source, spread, sibling);
    return ('unit' in verdict ? misfit(verdict.unit, source, spread, unit !== undefined) : undefined) ?? verdict;
  };
  const verdicts = SIDES.map((side) => {
    const other = side === 'dl' ? 'ul' : 'dl';
    const alone = verdictOf(other);
    const isAlike = sources[other]?.hint === sources[side]?.hint && (spreads[other]?.above1 ?? 0) > 0;
    // Tenths in the busier direction cast doubt on the other's small numbers too.
    const verdict = verdictOf(side, isAlike && alone && 'unit' in alone ? alone.unit : undefined);
    const sharesDoubt =
      isAlike && alone && 'doubt' in alone && alone.units[0] === 'permille' && !findings.mapping[side]?.unit;
    return { side, verdict, sharesDoubt };
  });
  const doubted = verdicts.filter(({ verdict, sharesDoubt }) => verdict && ('doubt' in verdict || sharesDoubt));
  const asked = new Set(findings.questions.map(({ field }) => field));
  for (const { side, verdict } of verdicts) {
    const source = sources[side];
    if (!source || !verdict) {
      if (!findings.mapping[side]?.columns) findings.decide({ [side]: undefined });
      continue;
    }
    const { columns, total } = source;
    const unit =
      'unit' in verdict
        ? verdict.unit
        : (findings.mapping[side]?.unit ?? (total === undefined ? verdict.units[0] : 'count'));
    const read = {
      [side]: { columns, unit: unit ?? 'percent', ...(unit === 'count' && total !== undefined && { total }) },
    };
    if (asked.has(side) || doubted.some((each) => each.side === side)) {
      if (!asked.has(side)) findings.decide({ [side]: { ...findings.mapping[side], columns } });
      findings.working = { ...findings.working, ...read };
    } else findings.decide(read, 'why' in verdict && verdict.why ? `${quoted(columns)} ${verdict.why}.` : undefined);
  }

  const open = doubted.filter(({ side }) => !asked.has(side));
  const lead = open.find(({ verdict }) => verdict && 'doubt' in verdict);
  const source = lead && sources[lead.side];
  if (!lead?.verdict || !source || !('doubt' in lead.verdict)) return;
  const { side, verdict } = lead;
  // One answer serves both directions where their columns are of a kind.
  const sides = open.map((each) => each.side).filter((each) => sources[each]?.hint === source.hint);
  const max = Math.max(...sides.map((each) => spreads[each]?.max ?? 0));
  const choices = [
    ...unitChoices(grid, sides, sources, verdict.units, max),
    ...source.rivals.slice(0, 3).map((rival) => candidateChoice(side, rival)),
    ...(sources[side === 'dl' ? 'ul' : 'dl']
      ? [{ label: `Leave out the ${SIDE_NAMES[side]}`, patch: { [side]: { columns: [] } } }]
      : []),
  ];
  const flags = [
    ...(max > HIGHEST_SHARE || source.hint === 'count' ? [`--total-prbs N, or --map ${side}Total=COLUMN`] : []),
    ...(verdict.units.length > 0 ? [`--unit ${verdict.units.join('|')}`] : []),
  ];
  findings.ask({
    field: side,
    cause: `${quoted(source.columns)} ${verdict.doubt}.`,
    choices,
    flag: flags.join(', or '),
  });
}

/** Nobody is held up over a further metric: one whose unit is in doubt is left out, with a note. */
export function settleMetrics(sources: Sources, { spreads }: Evidence, findings: Findings): void {
  for (const key of METRIC_KEYS) {
    const [source, spread, given] = [sources[key], spreads[key], findings.mapping.metrics?.[key]];
    if (!source || !spread) continue;
    const { columns, total } = source;
    const stated = given?.unit ?? (total !== undefined || !key.endsWith('Pct') ? 'count' : undefined);
    // Losses are seldom above 1%, so their heading has to be believed; so has a person who names a column.
    const hint = source.hint === 'rate' && (key === 'lossPct' || given) ? 'percent' : source.hint;
    const verdict = stated ? { unit: stated } : judge({ ...source, hint }, spread, undefined);
    if ('unit' in verdict) {
      findings.decide({ metrics: { [key]: { columns, unit: verdict.unit, ...(total !== undefined && { total }) } } });
    } else {
      findings.decide({ metrics: { [key]: { columns: [] } } }, `${quoted(columns)} is left out: it ${verdict.doubt}.`);
      findings.working = patchMapping(findings.working, { metrics: { [key]: { columns, unit: 'percent' } } });
    }
  }
}

export function settleDecimal(
  { delimiter }: Outline,
  { numbers: { marks, doubtful } }: Evidence,
  findings: Findings,
): void {
  const example = doubtful[','] ?? doubtful['.'];
  if (findings.mapping.decimal || example === undefined) return;
  if (marks['.'] + marks[','] > 0) return findings.decide({ decimal: marks[','] > marks['.'] ? ',' : '.' });
  const usual = delimiter === ';' ? ',' : '.';
  if (example.includes(usual)) return findings.decide({ decimal: usual });
  const choices = (['.', ','] as const).map((decimal) => ({
    label: `${example} is ${example.includes(decimal) ? example.replace(',', '.') : example.replace(/\D/, '')}`,
    patch: { decimal },
  }));
  const cause = `The mark in ${example} could part decimals or thousands.`;
  findings.ask({ field: 'decimal', cause, choices, flag: '--decimal . or --decimal ,' });
}
