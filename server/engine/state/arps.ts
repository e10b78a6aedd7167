import type { Arp } from '../schemas/primitives';

/** There are only sixty ARPs, so all live state shares one of each. The rules then find them in the CPU's cache. */
const ARPS: Arp[] = [];

export function arpOf(level: number, canPreempt: boolean, vulnerable: boolean): Arp {
  return (ARPS[codeOf(level, canPreempt, vulnerable)] ??= { level, canPreempt, vulnerable });
}

/** Stored sessions hold these, so they must never change. */
function codeOf(level: number, canPreempt: boolean, vulnerable: boolean): number {
  return 4 * level + (canPreempt ? 2 : 0) + (vulnerable ? 1 : 0);
}

export function arpCode({ level, canPreempt, vulnerable }: Arp): number {
  return codeOf(level, canPreempt, vulnerable);
}

export function arpOfCode(code: number): Arp {
  return arpOf(code >> 2, (code & 2) !== 0, (code & 1) !== 0);
}

export function internArp({ level, canPreempt, vulnerable }: Arp): Arp {
  return arpOf(level, canPreempt, vulnerable);
}

export function sameArp(a: Arp, b: Arp): boolean {
  return a.level === b.level && a.canPreempt === b.canPreempt && a.vulnerable === b.vulnerable;
}
