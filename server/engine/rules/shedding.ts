import type { Decision } from '../decisions/decision';
import { peakOf, type CellState, type Load, type LoadPcts } from '../state/model';
import type { Network } from '../state/network';
import { brakeHasRunOut, countDrops, dropsBeforeBrake, engageBrake, releaseBrake } from './brake';
import { drop, throttle } from './enforcement';
import { planShedding, type SheddingPlan } from './shedding-plan';

/** Plans the shedding of a cell at a level and carries it out, from `estimate`: what is left of the reported load. */
export function shed(
  network: Network,
  cell: CellState,
  { level, load, estimate }: { level: number; load: Load; estimate: LoadPcts },
): { plan: SheddingPlan; decisions: Decision[] } {
  const enforcing = !network.isObserving(cell);
  if (brakeHasRunOut(network.brake, network.now)) releaseBrake(network);
  const plan = planShedding(cell, {
    rulebook: cell.rulebook,
    level,
    load: estimate,
    dropsBeforeBrake: enforcing ? dropsBeforeBrake(network) : Infinity,
  });
  if (enforcing && plan.drops > 0) countDrops(network, plan.drops);
  if (plan.unrelieved === 'BRAKE') engageBrake(network);

  const decisions = plan.steps.flatMap(({ bearer, throttleKbps, ...step }, index) => {
    const facts = { load: peakOf(load), cellLevel: level, rank: index + 1, ...step };
    return throttleKbps === undefined
      ? drop(network, cell, bearer, { cause: 'CONGESTION', ...facts })
      : throttle(network, cell, bearer, { cause: 'THROTTLED', toKbps: throttleKbps, ...facts });
  });
  return { plan, decisions };
}
