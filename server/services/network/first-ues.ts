import { FirstFew } from '@/lib/first-few';
import { compareMaskedImsis, seesImsis } from '../accounts/privacy/imsi';
import type { Context } from '../context';

/**
 * Keeps the first `count` IMSIs after one. Paging by IMSI rather than by position means that UEs who come and go
 * cannot make a page skip or repeat one who stays. A viewer's are in the order of their masks: in the order of the
 * real ones, a row's place would tell of its hidden digits.
 */
export function firstImsis(
  { actor, pseudonyms }: Pick<Context, 'actor' | 'pseudonyms'>,
  after: string,
  count: number,
): FirstFew<string> {
  const masked = (a: string, b: string): number =>
    compareMaskedImsis(a, b) || compareText(pseudonyms.refOf(a), pseudonyms.refOf(b));
  return new FirstFew(count, seesImsis(actor) ? compareText : masked, after || undefined);
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
