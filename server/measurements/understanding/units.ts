import { formatCount } from '@/lib/units';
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
import { HIGHEST_PCT, type Spread } from '../reading/gauge';
import type { Evidence } from '../reading/row-reader';
import { candidateChoice, SIDE_NAMES, SIDES, type Source, type Sources } from './columns';
import { quoted, type Findings } from './findings';

const HIGHEST_SHARE = HIGHEST_PCT / 100;
/** So few values out of range are glitches, and not another unit. */
const GLITCHES = 0.02;
/** The PRBs of an LTE carrier of 5 to 20 MHz, and of the commonest NR carriers. */
const USUAL_TOTALS = [25, 50, 75, 100, 106, 273];

type Verdict = { unit: Unit; why?: string } | { doubt: string; units: Unit[] };

function rangeOf({ min, max }: Spread): string {
  const show = (value: number): string =>
    value >= 1_000 ? formatCount(Math.round(value)) : String(Number(value.toPrecision(4)));
  return min === max ? show(max) : `${show(min)} to ${show(max)}`;
}

function isMostlyAbove100({ above100, count, max, fractional }: Spread): boolean {
  // Whole numbers up to a thousand may be tenths from a network that is seldom busy.
  return above100 > (!fractional && max <= 10 * HIGHEST_PCT ? 0 : Math.max(GLITCHES * count, count >= 10 ? 1 : 0));
}

function judge({ hint, total }: Source, spread: Spread, sibling: Unit | undefined): Verdict {
  const { count, signed, max, fractional } = spread;
  const holds = `holds ${rangeOf(spread)}`;
  const isSmall = max <= HIGHEST_SHARE;
  if (signed > 0 && count === 0) return { unit: 'percent' };
  if (hint === 'count') {
    if (total !== undefined) return { unit: 'count' };
    return {
      doubt: 'counts PRBs, but nothing says of what total',
      units: isSmall ? ['share', 'percent'] : ['percent'],
    };
  }
  if (hint === 'permille') {
    if (max > HIGHEST_PCT || !fractional) return { unit: 'permille', why: 'is in tenths of a percent' };
    return { doubt: `${holds}, which could be percent, though its name says tenths`, units: ['percent', 'permille'] };
  }
  if (max <= 0) return { unit: hint === 'share' ? 'share' : 'percent' };
  if (hint === 'share') {
    if (isSmall || spread.above1 <= GLITCHES * count) return { unit: 'share', why: 'holds shares from 0 to 1' };
    return { doubt: `${holds}, which is no share from 0 to 1`, units: ['percent', 'permille'] };
  }
  if (hint === 'usage' && total !== undefined && !isSmall) {
    if (isMostlyAbove100(spread) || spread.alwaysOutOf100) return { unit: 'count' };
    return { doubt: `${holds}, which could be percent, or PRBs out of "${total}"`, units: ['percent'] };
  }
  if (isMostlyAbove100(spread)) {
    const mayBeTenths = max <= 10 * HIGHEST_PCT;
    const doubt = `${holds}, which is no percentage: it may count PRBs${mayBeTenths ? ', or tenths of a percent' : ''}`;
    return { doubt, units: mayBeTenths ? ['permille', 'percent'] : [] };
  }
  if (hint === 'percent') return { unit: 'percent' };
  // A stray value or two among shares must not turn them all into percentages.
  if (!isSmall && spread.above1 > spread.above100) return { unit: 'percent' };
  if (sibling === 'percent' && signed === 0)
    return { unit: 'percent', why: 'is taken for percent, like the other direction' };
  return { doubt: `${holds}, which could be shares from 0 to 1 or percentages`, units: ['share', 'percent'] };
}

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

/** A unit that was given, or a pair, is still doubted where the values cannot be in it. */
function misfit(unit: Unit, { total }: Source, spread: Spread, isGiven: boolean): Verdict | undefined {
  if (unit === 'count' && total === undefined)
    return { doubt: 'counts PRBs, but nothing says of what total', units: [] };
  const tolerated = isGiven || unit !== 'count' ? spread.count / 2 : Math.max(1, spread.count / 10);
  if (spread.unit !== unit || spread.tooHigh <= tolerated) return undefined;
  const limit =
    unit === 'count' ? `its total, ${typeof total === 'string' ? `"${total}"` : total}` : `100% in that unit`;
  return { doubt: `holds ${rangeOf(spread)}, which is often more than ${limit}`, units: ['percent', 'permille'] };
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
    } else findings.decide(read, 'why' in verdict ? `${quoted(columns)} ${verdict.why}.` : undefined);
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
