import type { Decision, DropFacts, Subject, ThrottleFacts } from '../decisions/decision';
import { decide } from '../decisions/record';
import { bearerSubject } from '../decisions/subject';
import { sessionOf, type Bearer, type CellState, type Spared } from '../state/model';
import type { Network } from '../state/network';
import { reviseBearer, reviseSession } from '../state/revise';
import type { Room } from './admission';
import { endBearer } from './binding';
import { capBearer } from './throttling';

// An enforcing cell acts. An observing one says what it would have done, once per bearer and episode.

export function drop(network: Network, cell: CellState, bearer: Bearer, facts: DropFacts): Decision[] {
  const subject = bearerSubject(bearer, cell.rulebook);
  if (network.isObserving(cell)) {
    return spare(network, bearer, 'DROP') ? [decide(network, cell, { kind: 'WOULD_DROP', subject, facts })] : [];
  }
  endBearer(network, bearer);
  return [decide(network, cell, { kind: 'DROP', subject, facts })];
}

export function throttle(network: Network, cell: CellState, bearer: Bearer, facts: ThrottleFacts): Decision[] {
  const subject = bearerSubject(bearer, cell.rulebook);
  if (network.isObserving(cell)) {
    return spare(network, bearer, 'THROTTLE')
      ? [decide(network, cell, { kind: 'WOULD_THROTTLE', subject, facts })]
      : [];
  }
  capBearer(network, bearer, facts.toKbps);
  return [decide(network, cell, { kind: 'THROTTLE', subject, facts })];
}

/** Drops the bearers that admission chose. */
export function displace(network: Network, cell: CellState, room: Room, displacedBy: Subject): Decision[] {
  const { candidates, shortfall } = room;
  return room.victims.flatMap(({ bearer, rank }) =>
    drop(network, cell, bearer, { cause: 'ADMISSION', displacedBy, shortfall, rank, candidates }),
  );
}

/** Marks a live bearer as spared. False where this episode has already spared it as much. */
export function spare(
  network: Network,
  { ue: imsi, session: sessionId, serial }: Bearer,
  action: Spared['action'],
): boolean {
  const ue = network.ueOf({ ue: imsi });
  const session = sessionOf(ue, sessionId);
  const index = session.bearers.findIndex((each) => each.serial === serial);
  const bearer = session.bearers[index];
  const { episode } = ue.cell.congestion;
  if (!bearer || (bearer.spared?.episode === episode && (bearer.spared.action === 'DROP' || action === 'THROTTLE'))) {
    return false;
  }
  const marked = reviseBearer({ ...bearer, spared: { episode, action } }, bearer.flows);
  network.replaceSession(ue, session, reviseSession(session, session.bearers.with(index, marked)));
  return true;
}
