import type { Session } from '../state/model';
import { replaced } from '../state/revise';
import type { Room } from './admission';
import { locateFlow, withoutFlow, type LiveFlow } from './binding';
import { judge } from './judgement';
import { propose, type Application, type Proposal } from './proposal';

/** More than any real UE holds. The search is cubic, so an absurd one must not be able to stall the engine. */
const MOST_CANDIDATES = 64;

export interface Sacrifice {
  /** Worst first. */
  readonly flows: readonly LiveFlow[];
  /** What becomes of the newcomer once they have ended. */
  readonly proposal: Proposal;
  readonly room: Room;
}

/**
 * The UE's own flows that must end for a newcomer to get in, or undefined if ending them would not do it. Flows are
 * judged by their own ARP, since sharing with the newcomer would make them its equals.
 */
export function findSacrifice(application: Application, now: number): Sacrifice | undefined {
  const { arp } = application.flow ?? application.session;
  if (application.current || !application.cell.rulebook.policy.selfPreemption || !arp.canPreempt) return undefined;

  const candidates = flowsWorseThan(arp.level, application);
  for (let count = 1; count <= candidates.length; count += 1) {
    let best = attempt(application, candidates.slice(0, count), now);
    if (!best) continue;
    // As in admission: go back, and spare each that turns out to have been no help.
    for (const spared of best.flows.toReversed()) {
      const rest: LiveFlow[] = best.flows.filter((other) => other !== spared);
      best = attempt(application, rest, now) ?? best;
    }
    return best;
  }
  return undefined;
}

/** Whether this is the last to go of all the flows on a dedicated bearer. */
export function endsItsBearer(own: LiveFlow, { flows }: Sacrifice): boolean {
  const fellows = flows.filter(({ bearer }) => bearer === own.bearer);
  return !own.bearer.isDefault && fellows.length === own.bearer.flows.length && fellows.at(-1) === own;
}

function attempt(application: Application, flows: readonly LiveFlow[], now: number): Sacrifice | undefined {
  let basis: readonly Session[] = application.live;
  for (const { flow } of flows) {
    const left = locateFlow({ sessions: basis }, flow.id);
    basis = replaced(basis, left.session, withoutFlow(left, application.cell.rulebook));
  }
  const proposal = propose(application, basis, now);
  const room = judge(application, proposal);
  return 'cause' in room ? undefined : { flows, proposal, room };
}

/** Ranked like bearers. Flows have no age of their own, so a tie goes to the newer bearer, then the later joiner. */
function flowsWorseThan(level: number, { cell: { rulebook }, live }: Application): LiveFlow[] {
  const found: LiveFlow[] = [];
  for (const session of live) {
    for (const bearer of session.bearers) {
      for (const flow of bearer.flows) {
        if (flow.arp.vulnerable && flow.arp.level > level) found.push({ session, bearer, flow });
      }
    }
  }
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
