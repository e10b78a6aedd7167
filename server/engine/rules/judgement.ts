import type { NoCapacityFacts, UeLimitFacts } from '../decisions/decision';
import { bearersOf, type CellState, type Session } from '../state/model';
import { findRoom, gbrSum, ROOM_TO_SPARE, shortfallOf, type Room } from './admission';
import type { Proposal } from './binding';
import { checkUeLimits, slotsUsed } from './ue-limits';

export type Obstacle = UeLimitFacts | NoCapacityFacts;

/**
 * Whether the UE's limits and the cell's budget allow a proposal, and at whose cost. `basis` is the UE's sessions
 * that the proposal was made from: its live ones, unless it would give some flows up.
 */
export function judge(
  cell: CellState,
  live: readonly Session[],
  basis: readonly Session[],
  proposal: Proposal,
): Room | Obstacle {
  const { session, bearer, isNewBearer } = proposal;
  const limit = isNewBearer ? checkUeLimits(slotsUsed(basis, cell.rulebook), bearer, cell.rulebook) : undefined;
  if (limit) return limit;
  if (!bearer.gbr) return ROOM_TO_SPARE;

  const sessions = basis.map((each) => (each.id === session.id ? session : each));
  const before = gbrSum(bearersOf({ sessions: live }));
  const after = gbrSum(bearersOf({ sessions }));
  const rise = { dlKbps: after.dlKbps - before.dlKbps, ulKbps: after.ulKbps - before.ulKbps };
  return findRoom(cell, bearer, shortfallOf(cell, rise), sessions);
}
