import { sessionOf, type Bearer, type CellState, type Session } from '../state/model';
import type { Network } from '../state/network';
import { draftOf } from '../state/revise';
import type { Rulebook } from '../state/rulebook';
import { settle } from './settle';

export function withCap(session: Session, { serial }: Bearer, capKbps: number, rulebook: Rulebook): Session {
  const bearers = session.bearers.map((bearer) => (bearer.serial === serial ? recapped(bearer, capKbps) : bearer));
  return settle(session, bearers, rulebook);
}

export function capBearer(network: Network, bearer: Bearer, capKbps: number): void {
  const ue = network.ueOf(bearer);
  const session = sessionOf(ue, bearer.session);
  network.replaceSession(ue, session, withCap(session, bearer, capKbps, ue.cell.rulebook));
}

/** Their rates follow once the session is settled. */
export function withoutCaps(bearers: readonly Bearer[]): readonly Bearer[] {
  if (bearers.every((bearer) => bearer.capKbps === undefined)) return bearers;
  return bearers.map((bearer) => recapped(bearer, undefined));
}

function recapped(bearer: Bearer, capKbps: number | undefined): Bearer {
  const draft = draftOf(bearer);
  draft.capKbps = capKbps;
  return draft;
}

export function liftThrottles(network: Network, cell: CellState): void {
  for (const bearer of [...cell.throttledBearers]) capBearer(network, bearer, Infinity);
}
