import { isGbr, levelCoversQci, type LevelRow, type Policy, type QciRow } from '@/server/engine';
import { fateAt, isVitalQci, vitalKindOf } from './fate';
import type { Sheddable } from './sheddable';

/**
 * Each way of letting one level take more of a cell's bearers, the gentlest first. Higher levels widen with it, so
 * that none comes to spare what it takes. None treats a vital bearer, or one of a better ARP than the floor, worse.
 */
export function* widenings(
  policy: Policy,
  row: LevelRow,
  inCell: readonly Sheddable[],
  arpFloor: number,
): Generator<Policy> {
  const within = inCell.filter(({ qci, arp }) => arp >= arpFloor && !vitalKindOf(qci, arp));
  const qcis = policy.qci.filter(({ qci }) => within.some((group) => group.qci === qci));
  const arps = stepsDown(row.arpThreshold, within, ({ arp }) => arp);
  const priorities = stepsDown(row.qciPriorityThreshold ?? 0, qcis, ({ priority }) => priority);

  for (const base of widerKinds(row, qcis)) {
    for (const priority of priorities) {
      for (const arpThreshold of arps) {
        const wanted = { ...base, arpThreshold, ...(priority > 0 && { qciPriorityThreshold: priority }) };
        const levels = policy.levels.map((each) => (each.level < row.level ? each : toInclude(each, wanted)));
        const safe = [levels, levels.map((each) => fenced(each, policy.qci))].find((candidate) =>
          isSafe(policy, candidate, arpFloor),
        );
        if (safe) yield { ...policy, levels: safe };
      }
    }
  }
}

/** The threshold as it is, then each lower value that would take in something more. */
function stepsDown<Item>(threshold: number, items: readonly Item[], valueOf: (item: Item) => number): number[] {
  const lower = items.map(valueOf).filter((value) => value < threshold);
  return [...new Set([threshold, ...lower])].sort((a, b) => b - a);
}

/** The row with or without each of: more services, both bearer types, and dropping for throttling. */
function widerKinds(row: LevelRow, qcis: readonly QciRow[]): LevelRow[] {
  const { services, throttleKbps, ...others } = row;
  const missing = [...new Set(qcis.map(({ service }) => service))].filter((name) => name && !services?.includes(name));
  const additions = missing.length > 1 ? [...missing.map((name) => [name]), missing] : [missing];

  let kinds = [row];
  if (services) kinds.push(...additions.map((names) => ({ ...row, services: [...services, ...names] })));
  if (qcis.some((each) => !others.resourceTypes.includes(isGbr(each) ? 'GBR' : 'NON_GBR'))) {
    kinds = [...kinds, ...kinds.map((kind): LevelRow => ({ ...kind, resourceTypes: ['GBR', 'NON_GBR'] }))];
  }
  return throttleKbps === undefined ? kinds : [...kinds, ...kinds.map(({ throttleKbps: _rate, ...kind }) => kind)];
}

function toInclude(row: LevelRow, wanted: LevelRow): LevelRow {
  const { qciPriorityThreshold: priority, services, throttleKbps, ...others } = row;
  const wantedPriority = wanted.qciPriorityThreshold;
  return {
    ...others,
    arpThreshold: Math.min(row.arpThreshold, wanted.arpThreshold),
    resourceTypes: [...new Set([...row.resourceTypes, ...wanted.resourceTypes])],
    ...(priority !== undefined && wantedPriority && { qciPriorityThreshold: Math.min(priority, wantedPriority) }),
    ...(services && wanted.services && { services: [...new Set([...services, ...wanted.services])] }),
    ...(throttleKbps !== undefined && wanted.throttleKbps !== undefined && { throttleKbps }),
  };
}

/** A row that takes in vital QCIs, with its priority threshold raised to the best of the others that it takes. */
function fenced(row: LevelRow, qcis: readonly QciRow[]): LevelRow {
  const covered = qcis.filter((each) => levelCoversQci(row, each));
  const ordinary = covered.filter((each) => !isVitalQci(each));
  if (ordinary.length === 0 || ordinary.length === covered.length) return row;
  const threshold = Math.min(...ordinary.map(({ priority }) => priority));
  return covered.some(({ priority }) => priority < threshold) ? { ...row, qciPriorityThreshold: threshold } : row;
}

/** Judged on the table, and not on who is live, since a call may start at any moment. */
function isSafe({ levels: before, qci }: Policy, after: readonly LevelRow[], arpFloor: number): boolean {
  return after.every((level, index) => {
    // Whatever is wrong at some ARP is also wrong at the best one that the level takes.
    const arp = level.arpThreshold;
    const worsened = qci.filter((row) => fateAt(level, row, arp) > fateAt(before[index], row, arp));
    return worsened.every((row) => arp >= arpFloor && !vitalKindOf(row.qci, arp));
  });
}
