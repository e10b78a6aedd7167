import TinyQueue from 'tinyqueue';
import type { Ue } from '@/server/engine';

const lastFirst = (a: Ue, b: Ue): number => (a.imsi < b.imsi ? 1 : -1);

/**
 * The first `count` UEs from an IMSI on, without sorting them all. Paging by IMSI rather than by position means
 * that UEs who come and go cannot make a page skip or repeat one who stays.
 */
export function firstByImsi(ues: Iterable<Ue>, after: string, count: number): Ue[] {
  const kept = new TinyQueue<Ue>([], lastFirst);
  for (const ue of ues) {
    if (ue.imsi <= after) continue;
    const last = kept.length === count ? kept.peek() : undefined;
    if (last && ue.imsi > last.imsi) continue;
    if (last) kept.pop();
    kept.push(ue);
  }
  return kept.data.toSorted(lastFirst).reverse();
}
