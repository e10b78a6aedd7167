import type { Decision } from '../decisions/decision';
import { peakOf, type CellState, type Load, type LoadPcts } from '../state/model';
import type { Network } from '../state/network';
import { brakeHasRunOut, countDrops, dropsBeforeBrake, engageBrake, releaseBrake } from './brake';
import { drop, throttle } from './enforcement';
import { passedOverIn } from './passing-over';
import { planShedding, type SheddingPlan, type SheddingQuestion } from './shedding-plan';
import { breachesHolding } from './triggers';

/** Plans the shedding of a cell at its level and carries it out, from `estimate`: what is left of the reported load. */
export function shed(
  network: Network,
  cell: CellState,
  load: Load,
  estimate: LoadPcts,
  terms: Pick<SheddingQuestion, 'metrics' | 'mostDrops'> = { metrics: load.metrics },
): { plan: SheddingPlan; decisions: Decision[] } {
  const {
    rulebook,
    congestion: { level: cellLevel },
  } = cell;
  const enforcing = !network.isObserving(cell);
  if (brakeHasRunOut(network.brake, network.now)) releaseBrake(network);
  const allowed = enforcing ? dropsBeforeBrake(network) : Infinity;
  const question = {
    rulebook,
    level: cellLevel,
    load: estimate,
    dropsBeforeBrake: allowed,
    passedOver: passedOverIn(cell),
    ...terms,
  };
  const plan = planShedding(cell, question);
  if (enforcing && plan.drops > 0) countDrops(network, plan.drops);
  if (plan.unrelieved === 'BRAKE') engageBrake(network);

  // Where a lower level throttles harder than the one above it, a bearer is slowed once, to where it ends up.
  const finalCaps = new Map<number, number>();
  for (const { bearer, throttleKbps } of plan.steps) if (throttleKbps) finalCaps.set(bearer.serial, throttleKbps);

  const holding = breachesHolding(cell);
  const decisions = plan.steps.flatMap(({ bearer, throttleKbps: toKbps, ...step }, index) => {
    const cellHeldBy = step.breaches ? undefined : holding;
    const facts = { load: peakOf(load), cellLevel, cellHeldBy, rank: index + 1, ...step };
    if (toKbps === undefined) return drop(network, cell, bearer, { cause: 'CONGESTION', ...facts });
    if (toKbps !== finalCaps.get(bearer.serial)) return [];
    return throttle(network, cell, bearer, { cause: 'THROTTLED', toKbps, ...facts });
  });
  return { plan, decisions };
}
