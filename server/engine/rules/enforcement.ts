import type {
  Decision,
  DropFacts,
  OwnDisplacementFacts,
  ReportedThrottleFacts,
  Subject,
  ThrottleFacts,
} from '../decisions/decision';
import { decide } from '../decisions/record';
import { bearerSubject, requestSubject } from '../decisions/subject';
import { sessionOf, type Bearer, type CellState, type Spared } from '../state/model';
import type { Network } from '../state/network';
import { draftOf, replaced, reviseSession } from '../state/revise';
import type { Room } from './admission';
import { endBearer, endFlow } from './binding';
import { endsItsBearer, type Sacrifice } from './self-preemption';
import { capBearer, holdBearer } from './throttling';

// An enforcing cell acts. An observing one says what it would have done, once per bearer and episode.

export function drop(network: Network, cell: CellState, bearer: Bearer, facts: DropFacts): Decision[] {
  const subject = bearerSubject(bearer, cell.rulebook);
  if (network.isObserving(cell)) {
    return spare(network, bearer, 'DROP') ? [decide(network, cell, { kind: 'WOULD_DROP', subject, facts })] : [];
  }
  endBearer(network, bearer);
  return [decide(network, cell, { kind: 'DROP', subject, facts })];
}

export function throttle(
  network: Network,
  cell: CellState,
  bearer: Bearer,
  facts: ThrottleFacts | ReportedThrottleFacts,
): Decision[] {
  const subject = bearerSubject(bearer, cell.rulebook);
  if (network.isObserving(cell)) {
    return spare(network, bearer, 'THROTTLE')
      ? [decide(network, cell, { kind: 'WOULD_THROTTLE', subject, facts })]
      : [];
  }
  ('reported' in facts ? holdBearer : capBearer)(network, bearer, facts.toKbps);
  return [decide(network, cell, { kind: 'THROTTLE', subject, facts })];
}

/** Drops the bearers that admission chose. */
export function displace(network: Network, cell: CellState, room: Room, displacedBy: Subject): Decision[] {
  const { candidates, shortfall } = room;
  return room.victims.flatMap(({ bearer, rank }) =>
    drop(network, cell, bearer, { cause: 'ADMISSION', displacedBy, shortfall, rank, candidates }),
  );
}

/** Ends the flows that self pre-emption chose. */
export function giveUp(
  network: Network,
  cell: CellState,
  sacrifice: Sacrifice,
  why: Pick<OwnDisplacementFacts, 'displacedBy' | 'averted'>,
): Decision[] {
  return sacrifice.flows.flatMap((own) => {
    const subject = requestSubject(own.session, own.flow, cell.rulebook, own.bearer);
    const facts: OwnDisplacementFacts = { cause: 'ADMISSION', ...why, bearerEnded: endsItsBearer(own, sacrifice) };
    if (network.isObserving(cell)) {
      return spare(network, own.bearer, 'DROP') ? [decide(network, cell, { kind: 'WOULD_DROP', subject, facts })] : [];
    }
    endFlow(network, network.ueOf(own.bearer), own.flow.id);
    return [decide(network, cell, { kind: 'DROP', subject, facts })];
  });
}

/** Marks a live bearer as spared. False where this episode has already spared it as much. */
export function spare(network: Network, target: Bearer, action: Spared['action']): boolean {
  const ue = network.ueOf(target);
  const session = sessionOf(ue, target.session);
  const bearer = session.bearers.find(({ serial }) => serial === target.serial);
  const { episode } = ue.cell.congestion;
  const already = bearer?.spared?.episode === episode ? bearer.spared.action : undefined;
  if (!bearer || already === 'DROP' || already === action) return false;

  const marked = draftOf(bearer);
  marked.spared = { episode, action };
  network.replaceSession(ue, session, reviseSession(session, replaced(session.bearers, bearer, marked)));
  return true;
}
