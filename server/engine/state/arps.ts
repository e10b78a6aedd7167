import type { Arp } from '../schemas/primitives';

/** There are only sixty ARPs, so all live state shares one of each. The rules then find them in the CPU's cache. */
const ARPS: Arp[] = [];

export function arpOf(level: number, canPreempt: boolean, vulnerable: boolean): Arp {
  return (ARPS[4 * level + (canPreempt ? 2 : 0) + (vulnerable ? 1 : 0)] ??= { level, canPreempt, vulnerable });
}

export function internArp({ level, canPreempt, vulnerable }: Arp): Arp {
  return arpOf(level, canPreempt, vulnerable);
}

export function sameArp(a: Arp, b: Arp): boolean {
  return a.level === b.level && a.canPreempt === b.canPreempt && a.vulnerable === b.vulnerable;
}
