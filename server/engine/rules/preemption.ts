import type { Decision, Subject } from '../decisions/decision';
import { dropDecision } from '../decisions/record';
import type { CellState } from '../state/model';
import type { Network } from '../state/network';
import type { Room } from './admission';
import { endBearer } from './binding';

/** Drops the bearers that admission chose. */
export function preempt(network: Network, cell: CellState, room: Room, displacedBy: Subject): Decision[] {
  const { candidates, shortfall } = room;
  return room.victims.map(({ bearer, rank }) => {
    endBearer(network, bearer);
    return dropDecision(network, cell, bearer, { cause: 'ADMISSION', displacedBy, shortfall, rank, candidates });
  });
}
