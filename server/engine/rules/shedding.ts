import type { Decision } from '../decisions/decision';
import { peakOf, type CellState, type Load, type LoadPcts } from '../state/model';
import type { Network } from '../state/network';
import { brakeHasRunOut, countDrops, dropsBeforeBrake, engageBrake, releaseBrake } from './brake';
import { drop, throttle } from './enforcement';
import { planShedding, type SheddingPlan } from './shedding-plan';
import { breachesOf } from './triggers';

/** Plans the shedding of a cell at its level and carries it out, from `estimate`: what is left of the reported load. */
export function shed(
  network: Network,
  cell: CellState,
  load: Load,
  estimate: LoadPcts,
): { plan: SheddingPlan; decisions: Decision[] } {
  const {
    rulebook,
    congestion: { level: cellLevel },
  } = cell;
  const enforcing = !network.isObserving(cell);
  if (brakeHasRunOut(network.brake, network.now)) releaseBrake(network);
  const allowed = enforcing ? dropsBeforeBrake(network) : Infinity;
  const plan = planShedding(cell, {
    rulebook,
    level: cellLevel,
    load: estimate,
    metrics: load.metrics,
    dropsBeforeBrake: allowed,
  });
  if (enforcing && plan.drops > 0) countDrops(network, plan.drops);
  if (plan.unrelieved === 'BRAKE') engageBrake(network);

  // Where a lower level throttles harder than the one above it, a bearer is slowed once, to where it ends up.
  const finalCaps = new Map<number, number>();
  for (const { bearer, throttleKbps } of plan.steps) if (throttleKbps) finalCaps.set(bearer.serial, throttleKbps);

  const decisions = plan.steps.flatMap((step, index) => {
    const { bearer, throttleKbps: toKbps, row, candidates, estimatedBeforePct, estimatedAfterPct, blind } = step;
    const rank = index + 1;
    const breaches = blind ? breachesOf(row, load.metrics, 'exit') : undefined;
    const facts = {
      load: peakOf(load),
      cellLevel,
      row,
      rank,
      candidates,
      estimatedBeforePct,
      estimatedAfterPct,
      blind,
      breaches,
    };
    if (toKbps === undefined) return drop(network, cell, bearer, { cause: 'CONGESTION', ...facts });
    if (toKbps !== finalCaps.get(bearer.serial)) return [];
    return throttle(network, cell, bearer, { cause: 'THROTTLED', toKbps, ...facts });
  });
  return { plan, decisions };
}
