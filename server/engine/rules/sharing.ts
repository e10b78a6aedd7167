import type { Policy } from '../schemas/policy';
import type { Arp } from '../schemas/primitives';
import { arpOf } from '../state/arps';
import type { Bearer, Session } from '../state/model';

const WORST_LEVEL = 15;

/** The ARP that a bearer carries, given its session's other bearers. */
export function effectiveArp(bearer: Bearer, siblings: readonly Bearer[], session: Session, policy: Policy): Arp {
  if (bearer.sharingId !== undefined) return sharedArp(siblings, bearer.sharingId);
  if (!bearer.isDefault) return bearer.arp;
  const level = policy.raiseDefaultBearer ? bestSharingLevel(siblings) : WORST_LEVEL;
  return level < session.arp.level ? arpOf(level, session.arp.canPreempt, session.arp.vulnerable) : session.arp;
}

/** TS 23.203 6.1.19: the best level, able to pre-empt if any member is, vulnerable only if all are. */
function sharedArp(bearers: readonly Bearer[], sharingId: string): Arp {
  let level = WORST_LEVEL;
  let canPreempt = false;
  let vulnerable = true;
  for (const bearer of bearers) {
    if (bearer.sharingId !== sharingId) continue;
    for (const { arp } of bearer.flows) {
      level = Math.min(level, arp.level);
      canPreempt ||= arp.canPreempt;
      vulnerable &&= arp.vulnerable;
    }
  }
  return arpOf(level, canPreempt, vulnerable);
}

function bestSharingLevel(bearers: readonly Bearer[]): number {
  let best = WORST_LEVEL;
  for (const bearer of bearers) {
    if (bearer.sharingId === undefined) continue;
    for (const flow of bearer.flows) best = Math.min(best, flow.arp.level);
  }
  return best;
}
