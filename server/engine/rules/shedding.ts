import type { Decision } from '../decisions/decision';
import { dropDecision } from '../decisions/record';
import type { LevelRow } from '../schemas/policy';
import type { Unrelieved } from '../schemas/result';
import { peakOf, sessionOf, type CellState, type Load } from '../state/model';
import type { Network } from '../state/network';
import { endBearer } from './binding';
import { levelFor, tidyPct } from './levels';
import { SheddingQueue } from './shedding-queue';

export interface Shedding {
  readonly decisions: Decision[];
  readonly unrelieved: Unrelieved | null;
  readonly remainingLevel: number;
  readonly remainingPct: number;
}

/** Drops bearers until the estimated load leaves every level. The criteria relax as that estimate falls. */
export function shed(network: Network, cell: CellState, load: Load, start: LevelRow | undefined): Shedding {
  const { levels, maxDropsPerReport } = cell.rulebook.policy;
  const decisions: Decision[] = [];
  const freed = { dlKbps: 0, ulKbps: 0 };
  let estimate: Pick<Load, 'dlPct' | 'ulPct'> = load;
  let row = start;
  let queue: SheddingQueue | undefined;
  const stop = (unrelieved: Unrelieved | null): Shedding => ({
    decisions,
    unrelieved,
    remainingLevel: row?.level ?? 0,
    remainingPct: peakOf(estimate).pct,
  });

  while (row) {
    if (decisions.length >= maxDropsPerReport) return stop('DROP_LIMIT');
    const criteria = { row, dl: estimate.dlPct >= row.exitPct, ul: estimate.ulPct >= row.exitPct };
    if (!queue?.serves(criteria)) queue = new SheddingQueue(cell, criteria);
    const candidates = decisions.length + queue.size;
    const bearer = queue.takeNext();
    if (!bearer) return stop('NO_CANDIDATES');

    const ue = network.ueOf(bearer);
    const before = sessionOf(ue, bearer.session);
    endBearer(network, bearer);
    if (!bearer.isDefault) queue.refresh(before, sessionOf(ue, bearer.session));

    const estimatedBeforePct = peakOf(estimate).pct;
    freed.dlKbps += bearer.dlKbps;
    freed.ulKbps += bearer.ulKbps;
    estimate = {
      dlPct: loadWithout(freed.dlKbps, load.dlPct, cell.config.dlKbps),
      ulPct: loadWithout(freed.ulKbps, load.ulPct, cell.config.ulKbps),
    };
    decisions.push(
      dropDecision(network, cell, bearer, {
        cause: 'CONGESTION',
        load: peakOf(load),
        cellLevel: start?.level ?? 0,
        row,
        rank: decisions.length + 1,
        candidates,
        estimatedBeforePct,
        estimatedAfterPct: peakOf(estimate).pct,
      }),
    );
    row = levelFor(levels, row.level, peakOf(estimate).pct);
  }
  return stop(null);
}

/** A bearer's rate is only its expected demand, so it can be more than all the load that was measured. */
function loadWithout(freedKbps: number, loadPct: number, capacityKbps: number): number {
  return Math.max(0, tidyPct(loadPct - (100 * freedKbps) / capacityKbps));
}
