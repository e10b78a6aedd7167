import { fold } from '@/server/files/rows';
import type { MetricKey, Unit } from '@/server/services/schemas/mapping';
import { knownCounters, type Side } from './counters';
import { has, hasOnly, type Heading, type Word } from './words';

/**
 * What a name says of its unit. `rate` and `usage` leave it to the values, and `usage` may also be a count.
 * A heading's `%` is only a `rate`, since exports put shares under it.
 */
export type UnitHint = Unit | 'rate' | 'usage';

export interface Candidate {
  readonly columns: string[];
  readonly hint: UnitHint;
  readonly total?: string | undefined;
  /** Lower is better. */
  readonly rank: number;
}

const RANK = { counter: 0, stated: 10, counterPair: 20, pair: 30, peak: 40, noTotal: 100, noDirection: 45 };
const MEASURES: Word[] = ['percent', 'permille', 'share', 'rate', 'usage'];
const QUALIFIERS: Word[] = ['dl', 'ul', 'mean', 'peak', 'cell'];
const OTHER_METRICS: Word[] = [
  'other',
  'control',
  'cpu',
  'users',
  'bearers',
  'loss',
  'delay',
  'time',
  'date',
  'period',
];

export function hintOf(heading: Heading): UnitHint {
  if (has(heading, 'permille')) return 'permille';
  if (has(heading, 'share') || /^rb(down|up)$/.test(fold(heading.name))) return 'share';
  if (has(heading, 'percent')) return 'rate';
  if (has(heading, 'count')) return 'count';
  if (has(heading, 'rate')) return 'rate';
  if (has(heading, 'usage')) return 'usage';
  return has(heading, 'used', 'prb') ? 'count' : 'rate';
}

function sideOf(heading: Heading): Side | 'both' | undefined {
  if (has(heading, 'dl')) return has(heading, 'ul') ? 'both' : 'dl';
  return has(heading, 'ul') ? 'ul' : undefined;
}

/** Without "PRB" in it, a heading must say nothing that is not understood: "DL load", but not "backhaul load". */
function isAboutPrbs(heading: Heading): boolean {
  if (has(heading, ...OTHER_METRICS)) return false;
  if (has(heading, 'prb')) return true;
  if (!hasOnly(heading, ...MEASURES, ...QUALIFIERS, 'used', 'total')) return false;
  // "DL rate" is a speed.
  if (/^[^a-z]*(dl|ul|down(link)?|up(link)?)?[^a-z]*(rate|ratio)/i.test(heading.name)) return false;
  return sideOf(heading) ? has(heading, ...MEASURES, 'used', 'total') : has(heading, 'rate');
}

function isTotal(heading: Heading): boolean {
  return has(heading, 'total') && !has(heading, 'used', 'usage', 'rate', 'share');
}

export function totalsIn(headings: readonly Heading[], side: Side): Heading[] {
  const totals = headings.filter(
    (each) => isAboutPrbs(each) && isTotal(each) && !has(each, 'percent') && !/prb.?tot.?[du]l/i.test(each.name),
  );
  const own = totals.filter((each) => sideOf(each) === side);
  const fitting = own.length > 0 ? own : totals.filter((each) => !sideOf(each));
  // Beside a total, "available" means free.
  return fitting.sort((a, b) => Number(/avail/i.test(a.name)) - Number(/avail/i.test(b.name)));
}

export function prbCountsIn(headings: readonly Heading[]): Heading[] {
  return headings.filter((each) => has(each, 'prb') && isAboutPrbs(each) && sideOf(each));
}

function doubts(heading: Heading): number {
  return (has(heading, 'peak') ? RANK.peak : 0) + Number(has(heading, 'unknown')) + Number(!has(heading, 'mean')) / 2;
}

function byRank(candidates: Candidate[]): Candidate[] {
  return candidates.sort((a, b) => a.rank - b.rank);
}

/** Every way to read one direction's load, best first. A stated percentage wins over a pair, a mean over a peak. */
export function loadCandidates(headings: readonly Heading[], side: Side): Candidate[] {
  const names = headings.map(({ name }) => name);
  const counters = knownCounters(side, names).map(({ columns, unit, total }, index) => {
    const rank = unit !== 'count' ? RANK.counter : total ? RANK.counterPair : RANK.noTotal;
    return { columns, hint: unit, total, rank: rank + index / 10 };
  });
  const taken = new Set(counters.flatMap(({ columns }) => columns));
  const total = totalsIn(headings, side)[0]?.name;
  const worded = headings.flatMap((heading): Candidate[] => {
    const direction = sideOf(heading);
    if (taken.has(heading.name) || !isAboutPrbs(heading) || isTotal(heading) || (direction ?? 'dl') !== side) return [];
    const hint = hintOf(heading);
    if (
      hint === 'count' &&
      !has(heading, 'used', 'usage', 'rate') &&
      !(direction && hasOnly(heading, 'prb', 'count', ...QUALIFIERS))
    ) {
      return [];
    }
    const base = hint !== 'count' ? RANK.stated : total ? RANK.pair : RANK.noTotal;
    const vague = 2 * Number(!has(heading, 'prb')) + 4 * Number(hint === 'usage') + (direction ? 0 : RANK.noDirection);
    const mayCount = hint === 'count' || hint === 'usage';
    return [
      { columns: [heading.name], hint, total: mayCount ? total : undefined, rank: base + vague + doubts(heading) },
    ];
  });
  return byRank([...counters, ...worded]);
}

const METRIC_WORDS: Record<MetricKey, (heading: Heading) => boolean> = {
  controlPct: (each) => has(each, 'control') && has(each, ...MEASURES) && !has(each, 'other', 'cpu', 'loss', 'count'),
  cpuPct: (each) => has(each, 'cpu') && hasOnly(each, 'cpu', 'site', ...MEASURES, ...QUALIFIERS),
  users: (each) => has(each, 'users') && hasOnly(each, 'users', 'connected', 'count', 'total', ...QUALIFIERS),
  bearers: (each) => has(each, 'bearers') && hasOnly(each, 'bearers', 'connected', 'count', 'total', ...QUALIFIERS),
  lossPct: (each) => has(each, 'loss') && has(each, 'percent') && !has(each, 'other'),
  delayMs: (each) => has(each, 'delay') && has(each, 'ms') && !has(each, 'other'),
};

export function metricCandidates(headings: readonly Heading[], key: MetricKey): Candidate[] {
  const names = headings.map(({ name }) => name);
  const counters = knownCounters(key, names).map(({ columns, unit, total }) => ({
    columns,
    hint: unit,
    total,
    rank: 0,
  }));
  const worded = headings.filter(METRIC_WORDS[key]).map((heading) => ({
    columns: [heading.name],
    hint: hintOf(heading),
    rank: RANK.stated + doubts(heading) + 2 * Number(has(heading, 'ul')),
  }));
  return byRank([...counters, ...worded]);
}
