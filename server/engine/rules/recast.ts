import { isGbr } from '../schemas/policy';
import type { Arp, Rates } from '../schemas/primitives';
import { internArp, sameArp } from '../state/arps';
import type { Bearer, CellState, Flow, Session } from '../state/model';
import type { Network } from '../state/network';
import { draftOf, replaced, reviseSession, reviveFlow } from '../state/revise';
import type { Rulebook } from '../state/rulebook';
import { propose } from './proposal';
import { settle } from './settle';

/** What a flow or a default bearer asks of a cell. */
export interface Terms extends Rates {
  readonly qci: number;
  readonly arp: Arp;
}

/** The terms that a UE's sessions and flows take on as it moves, by id. The new cell must know each new QCI. */
export interface Recast {
  readonly sessions: ReadonlyMap<string, Terms>;
  /** Null for a flow that stays behind. */
  readonly flows: ReadonlyMap<string, Terms | null>;
}

/** The sessions on their new terms. A bearer keeps its id and age; a flow that no longer suits it is bound afresh. */
export function recastSessions(
  network: Network,
  live: readonly Session[],
  cell: CellState,
  recast: Recast,
): readonly Session[] {
  const unbound: { index: number; flow: Flow }[] = [];
  let sessions = live.map((session, index) =>
    recastSession(session, recast, cell.rulebook, (flow) => unbound.push({ index, flow })),
  );
  let serial = network.nextBearerSerial;
  for (const { index, flow } of unbound) {
    const session = sessions[index] as Session;
    const application = { cell, live: sessions, session, flow, current: undefined, serial: serial++ };
    sessions = replaced(sessions, session, propose(application, sessions, network.now).session);
  }
  return sessions;
}

function recastSession(live: Session, recast: Recast, rulebook: Rulebook, unbind: (flow: Flow) => void): Session {
  const own = recast.sessions.get(live.id);
  const session = own ? reviseSession({ ...live, ...own }, live.bearers, internArp(own.arp)) : live;
  const bearers = live.bearers.flatMap((bearer): Bearer[] => {
    if (!(own && bearer.isDefault) && !bearer.flows.some(({ id }) => recast.flows.has(id))) return [bearer];
    const flows = bearer.flows.flatMap((flow) => {
      const terms = recast.flows.get(flow.id);
      return terms === null ? [] : [terms ? reviveFlow({ ...flow, ...terms }) : flow];
    });
    // A flow whose QCI the new cell lacks holds on to the bearer, so that it is lost in the ordinary way.
    const leader = bearer.isDefault ? session : (flows.find(({ qci }) => !rulebook.findQci(qci)) ?? flows[0]);
    if (!leader) return [];
    const suits = ({ qci, arp, sharingId }: Flow): boolean =>
      qci === leader.qci && (sharingId !== undefined || sameArp(arp, leader.arp));
    for (const flow of flows) if (!suits(flow) && rulebook.findQci(flow.qci)) unbind(flow);

    const draft = draftOf(bearer);
    const row = rulebook.findQci(leader.qci);
    draft.qci = leader.qci;
    draft.arp = leader.arp;
    draft.flows = flows.filter(suits);
    draft.capKbps = undefined;
    if (row && !bearer.isDefault) draft.gbr = isGbr(row);
    if (draft.gbr) draft.reportedCapKbps = undefined;
    return [draft];
  });
  return settle(session, bearers, rulebook);
}
