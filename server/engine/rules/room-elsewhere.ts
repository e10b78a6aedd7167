import { isGbr } from '../schemas/policy';
import type { RefusalReason } from '../schemas/result';
import { bearersOf, sessionOf, type CellState, type Flow, type Session } from '../state/model';
import type { Network } from '../state/network';
import { replaced } from '../state/revise';
import { gbrSum, shortfallOf } from './admission';
import { checkBarring } from './barring';
import { misfits } from './policy-fit';
import { propose } from './proposal';

/** Why a cell could not take a UE's sessions and one more flow without anybody losing anything. It changes nothing. */
export function whyNoRoomIn(
  network: Network,
  cell: CellState,
  live: readonly Session[],
  sessionId: string,
  flow: Flow,
): RefusalReason | undefined {
  const row = cell.rulebook.findQci(flow.qci);
  if (!row) return 'UNKNOWN_QCI';
  if (isGbr(row) && flow.dlKbps + flow.ulKbps === 0) return 'INVALID_QOS';
  const session = sessionOf({ sessions: live }, sessionId);
  const serial = Math.max(network.nextBearerSerial, ...bearersOf({ sessions: live }).map((each) => each.serial + 1));
  const proposal = propose({ cell, live, session, flow, current: undefined, serial }, live, network.now);
  if (checkBarring(cell, proposal)) return 'BARRED';

  const bearers = bearersOf({ sessions: replaced(live, session, proposal.session) });
  const [misfit] = misfits(bearers, cell.rulebook).values();
  if (misfit) return 'limit' in misfit ? misfit.cause : 'UNKNOWN_QCI';
  const { dlKbps, ulKbps } = shortfallOf(cell, gbrSum(bearers));
  return dlKbps + ulKbps > 0 ? 'NO_CAPACITY' : undefined;
}
