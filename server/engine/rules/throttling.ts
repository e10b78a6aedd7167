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

/** Caps it for as long as its session's reported level covers it. */
export function holdBearer(network: Network, { ue: imsi, session: id, serial }: Bearer, capKbps: number): void {
  const ue = network.ueOf({ ue: imsi });
  const session = sessionOf(ue, id);
  const bearers = session.bearers.map((bearer) => {
    if (bearer.serial !== serial) return bearer;
    const draft = draftOf(bearer);
    if (!isThrottledByCell(bearer)) draft.capKbps = undefined;
    draft.reportedCapKbps = capKbps;
    return draft;
  });
  network.replaceSession(ue, session, settle(session, bearers, ue.cell.rulebook));
}

/** Their rates follow once the session is settled. */
export function withoutCaps(bearers: readonly Bearer[]): readonly Bearer[] {
  if (bearers.every((bearer) => bearer.capKbps === undefined)) return bearers;
  return bearers.map((bearer) => recapped(bearer, undefined));
}

function recapped(bearer: Bearer, capKbps: number | undefined): Bearer {
  const draft = draftOf(bearer);
  draft.capKbps = capKbps;
  // Lifting a throttle altogether lifts a reported level's too.
  if (capKbps === undefined || capKbps === Infinity) draft.reportedCapKbps = undefined;
  return draft;
}

/** Slowed by the cell itself, and not only by a level that was reported over Np. */
export function isThrottledByCell({ capKbps, reportedCapKbps }: Bearer): boolean {
  return capKbps !== reportedCapKbps;
}

export function hasOwnThrottles({ throttledBearers }: CellState): boolean {
  for (const bearer of throttledBearers) if (isThrottledByCell(bearer)) return true;
  return false;
}

export function liftThrottles(network: Network, cell: CellState): void {
  for (const bearer of [...cell.throttledBearers].filter(isThrottledByCell))
    capBearer(network, bearer, bearer.reportedCapKbps ?? Infinity);
}
