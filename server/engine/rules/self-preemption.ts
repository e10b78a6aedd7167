import type { Arp } from '../schemas/primitives';
import type { Bearer, CellState, Flow, Session } from '../state/model';
import type { Room } from './admission';
import { withoutFlow, type Proposal } from './binding';
import { judge } from './judgement';

export interface OwnFlow {
  readonly session: Session;
  readonly bearer: Bearer;
  readonly flow: Flow;
}

export interface Sacrifice {
  /** Worst first. */
  readonly flows: readonly OwnFlow[];
  readonly room: Room;
}

/**
 * The UE's own flows that must end for a newcomer to get in, or undefined if ending them would not do it. Flows are
 * judged by their own ARP, since sharing with the newcomer would make them its equals.
 */
export function findSacrifice(
  cell: CellState,
  live: readonly Session[],
  ownArp: Arp,
  propose: (sessions: readonly Session[]) => Proposal,
): Sacrifice | undefined {
  if (!cell.rulebook.policy.selfPreemption || !ownArp.canPreempt) return undefined;
  const attempt = (flows: readonly OwnFlow[]): Sacrifice | undefined => {
    const basis = live.map((session) =>
      flows.reduce(
        (left, own) => (own.session === session ? withoutFlow(left, own.flow.id, cell.rulebook) : left),
        session,
      ),
    );
    const room = judge(cell, live, basis, propose(basis));
    return 'cause' in room ? undefined : { flows, room };
  };

  const candidates = worseFlows(cell, live, ownArp.level);
  let best: Sacrifice | undefined;
  for (let count = 1; count <= candidates.length && !best; count += 1) best = attempt(candidates.slice(0, count));
  // As in admission: go back, and spare each that turns out to have been no help.
  for (const own of best?.flows.toReversed() ?? [])
    best = attempt(best?.flows.filter((other) => other !== own) ?? []) ?? best;
  return best;
}

/** More than any real UE holds. The search is cubic, so an absurd one must not be able to stall the engine. */
const MOST_CANDIDATES = 64;

function worseFlows({ rulebook }: CellState, sessions: readonly Session[], level: number): OwnFlow[] {
  const found = sessions.flatMap((session) =>
    session.bearers.flatMap((bearer) =>
      bearer.flows.flatMap((flow) =>
        flow.arp.vulnerable && flow.arp.level > level ? [{ session, bearer, flow }] : [],
      ),
    ),
  );
  return found
    .reverse()
    .sort(
      ({ flow: a, bearer: aBearer }, { flow: b, bearer: bBearer }) =>
        b.arp.level - a.arp.level ||
        rulebook.qciOf(b).priority - rulebook.qciOf(a).priority ||
        b.dlKbps + b.ulKbps - (a.dlKbps + a.ulKbps) ||
        bBearer.serial - aBearer.serial,
    )
    .slice(0, MOST_CANDIDATES);
}
