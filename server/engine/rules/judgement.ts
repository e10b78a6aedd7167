import type { NoCapacityFacts, UeLimitFacts } from '../decisions/decision';
import type { Rates } from '../schemas/primitives';
import type { Session } from '../state/model';
import { findRoom, gbrSum, NO_RATE, ROOM_TO_SPARE, shortfallOf, type Room } from './admission';
import type { Application, Proposal } from './proposal';
import { checkUeLimits, slotsUsed } from './ue-limits';

export type Obstacle = UeLimitFacts | NoCapacityFacts;

/** Whether the UE's limits and the cell's budget allow a proposal, and at whose cost. */
export function judge({ cell, live }: Application, proposal: Proposal): Room | Obstacle {
  const { basis, session, bearer, isNewBearer } = proposal;
  const limit = isNewBearer ? checkUeLimits(slotsUsed(basis, cell.rulebook), bearer, cell.rulebook) : undefined;
  if (limit) return limit;
  if (!bearer.gbr) return ROOM_TO_SPARE;

  const sessions = basis.map((each) => (each.id === session.id ? session : each));
  const before = guaranteedTo(live);
  const after = guaranteedTo(sessions);
  const rise = { dlKbps: after.dlKbps - before.dlKbps, ulKbps: after.ulKbps - before.ulKbps };
  return findRoom(cell, bearer, shortfallOf(cell, rise), sessions);
}

function guaranteedTo(sessions: readonly Session[]): Rates {
  let sum = NO_RATE;
  for (const session of sessions) sum = gbrSum(session.bearers, sum);
  return sum;
}
