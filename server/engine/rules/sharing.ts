import type { Policy } from '../schemas/policy';
import type { Arp } from '../schemas/primitives';
import type { Bearer, Session } from '../state/model';

export function sameArp(a: Arp, b: Arp): boolean {
  return a.level === b.level && a.canPreempt === b.canPreempt && a.vulnerable === b.vulnerable;
}

/** The ARP that a bearer carries, given its session's other bearers. */
export function effectiveArp(bearer: Bearer, siblings: readonly Bearer[], session: Session, policy: Policy): Arp {
  if (bearer.sharingId !== undefined) return sharedArp(siblings, bearer.sharingId);
  if (!bearer.isDefault) return bearer.arp;
  const level = policy.raiseDefaultBearer ? bestSharingLevel(siblings) : Infinity;
  return level < session.arp.level ? { ...session.arp, level } : session.arp;
}

/** TS 23.203 6.1.19: the best level, able to pre-empt if any member is, vulnerable only if all are. */
function sharedArp(bearers: readonly Bearer[], sharingId: string): Arp {
  const shared = { level: Infinity, canPreempt: false, vulnerable: true };
  for (const bearer of bearers) {
    if (bearer.sharingId !== sharingId) continue;
    for (const { arp } of bearer.flows) {
      shared.level = Math.min(shared.level, arp.level);
      shared.canPreempt ||= arp.canPreempt;
      shared.vulnerable &&= arp.vulnerable;
    }
  }
  return shared;
}

function bestSharingLevel(bearers: readonly Bearer[]): number {
  let best = Infinity;
  for (const bearer of bearers) {
    if (bearer.sharingId === undefined) continue;
    for (const flow of bearer.flows) best = Math.min(best, flow.arp.level);
  }
  return best;
}
