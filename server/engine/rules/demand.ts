import type { Rates } from '../schemas/primitives';
import type { Bearer, CellState, Load, Session } from '../state/model';
import type { Network } from '../state/network';
import { draftOf, reviseSession } from '../state/revise';
import { sessionsIn } from '../state/views';
import { settle } from './settle';

/** In a quiet cell a smaller change is not worth rewriting every session for. */
const QUIET_TOLERANCE = 0.25;

/**
 * Gives each session whose demand nobody states an equal share of the measured load that other bearers do not
 * account for. A throttled one keeps its last share, since the load no longer shows what it would use.
 */
export function estimateDemand(network: Network, cell: CellState, load: Load, level: number): void {
  if (cell.estimatedSessions === 0) return;
  const sessions = sessionsIn(cell).filter(
    ({ estimatedDemand, bearers }) => estimatedDemand && bearers[0]?.capKbps === undefined,
  );
  const shareOf = (rate: keyof Rates, pct: number): number => {
    const accounted = sessions.reduce((rest, session) => rest - session[rate], cell.usage[rate]);
    return Math.max(0, Math.floor(((pct * cell.config[rate]) / 100 - accounted) / sessions.length));
  };
  const dlKbps = load.dlModelled ? undefined : shareOf('dlKbps', load.dlPct);
  const ulKbps = load.ulModelled ? undefined : shareOf('ulKbps', load.ulPct);
  const tolerance = level > 0 ? 0 : QUIET_TOLERANCE;
  const isNear = (was: number, now = was): boolean => Math.abs(now - was) <= tolerance * was;

  for (const session of sessions) {
    if (isNear(session.dlKbps, dlKbps) && isNear(session.ulKbps, ulKbps)) continue;
    const estimated: Session = { ...session, dlKbps: dlKbps ?? session.dlKbps, ulKbps: ulKbps ?? session.ulKbps };
    // A fresh copy of the default bearer is what makes `settle` work its rates out again.
    const bearers = session.bearers.map((bearer): Bearer => (bearer.isDefault ? draftOf(bearer) : bearer));
    const next = settle(reviseSession(estimated, session.bearers), bearers, cell.rulebook);
    network.replaceSession(network.ueOfSession(session.id), session, next);
  }
}
