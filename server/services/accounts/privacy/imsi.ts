import TinyQueue from 'tinyqueue';
import type { Ue } from '@/server/engine';
import type { Context } from '../../context';
import { hasRole, type Actor } from '../../schemas/roles';

const FULL_LENGTH = 15;
const NETWORK_DIGITS = 5;
const LAST_DIGITS = 4;

export function seesImsis(actor: Actor): boolean {
  return hasRole(actor, 'operator');
}

/** "00101••••••0042". A shorter IMSI keeps fewer digits at each end. */
export function maskImsi(digits: string): string {
  const share = Math.min(1, digits.length / FULL_LENGTH);
  const [head, tail] = [Math.floor(NETWORK_DIGITS * share), Math.floor(LAST_DIGITS * share)];
  return digits.slice(0, head).padEnd(digits.length - tail, '•') + digits.slice(digits.length - tail);
}

/**
 * The first `count` UEs after an IMSI, in the order of their masked IMSIs. In the order of the real ones, a row's
 * place would tell of its hidden digits.
 */
export function firstByMaskedImsi({ pseudonyms }: Context, ues: Iterable<Ue>, after: string, count: number): Ue[] {
  type Place = { readonly imsi: string; readonly shown: string };
  const compare = (a: Place, b: Place): number => {
    if (a.imsi === b.imsi) return 0;
    return (a.shown === b.shown ? pseudonyms.refOf(a.imsi) < pseudonyms.refOf(b.imsi) : a.shown < b.shown) ? -1 : 1;
  };
  const start = { imsi: after, shown: maskImsi(after) };
  const places = Array.from(ues, (ue) => ({ ue, imsi: ue.imsi, shown: maskImsi(ue.imsi) }));
  const queue = new TinyQueue(
    places.filter((place) => compare(place, start) > 0),
    compare,
  );
  return Array.from({ length: count }, () => queue.pop()?.ue ?? []).flat();
}
