import { formatCount } from '@/lib/units';
import type { Unit } from '@/server/services/schemas/mapping';
import { HIGHEST_PCT, type Spread } from '../reading/gauge';
import type { Source } from './columns';

export const HIGHEST_SHARE = HIGHEST_PCT / 100;
/** So few values out of range are glitches, and not another unit. */
const GLITCHES = 0.02;

/** The unit of a column, or why it is in doubt and which units it might be. */
export type Verdict = { unit: Unit; why?: string } | { doubt: string; units: Unit[] };

function rangeOf({ min, max }: Spread): string {
  const show = (value: number): string =>
    value >= 1_000 ? formatCount(Math.round(value)) : String(Number(value.toPrecision(4)));
  return min === max ? show(max) : `${show(min)} to ${show(max)}`;
}

function isMostlyAbove100({ above100, count, max, fractional }: Spread): boolean {
  // Whole numbers up to a thousand may be tenths from a network that is seldom busy.
  return above100 > (!fractional && max <= 10 * HIGHEST_PCT ? 0 : Math.max(GLITCHES * count, count >= 10 ? 1 : 0));
}

/** `sibling` is the unit of the other direction, where that is a column of the same kind. */
export function judge({ hint, total }: Source, spread: Spread, sibling: Unit | undefined): Verdict {
  const { count, signed, max, fractional } = spread;
  const holds = `holds ${rangeOf(spread)}`;
  const isSmall = max <= HIGHEST_SHARE;
  if (signed > 0 && count === 0) return { unit: 'percent' };
  if (hint === 'count') {
    if (total !== undefined) return { unit: 'count' };
    return {
      doubt: 'counts PRBs, but nothing says of what total',
      units: isSmall ? ['share', 'percent'] : ['percent'],
    };
  }
  if (hint === 'permille') {
    if (max > HIGHEST_PCT || !fractional) return { unit: 'permille', why: 'is in tenths of a percent' };
    return { doubt: `${holds}, which could be percent, though its name says tenths`, units: ['percent', 'permille'] };
  }
  if (max <= 0) return { unit: hint === 'share' ? 'share' : 'percent' };
  if (hint === 'share') {
    if (isSmall || spread.above1 <= GLITCHES * count) return { unit: 'share', why: 'holds shares from 0 to 1' };
    return { doubt: `${holds}, which is no share from 0 to 1`, units: ['percent', 'permille'] };
  }
  if (hint === 'usage' && total !== undefined && !isSmall) {
    if (isMostlyAbove100(spread) || spread.alwaysOutOf100) return { unit: 'count' };
    return { doubt: `${holds}, which could be percent, or PRBs out of "${total}"`, units: ['percent'] };
  }
  if (isMostlyAbove100(spread)) {
    const mayBeTenths = max <= 10 * HIGHEST_PCT;
    const doubt = `${holds}, which is no percentage: it may count PRBs${mayBeTenths ? ', or tenths of a percent' : ''}`;
    return { doubt, units: mayBeTenths ? ['permille', 'percent'] : [] };
  }
  if (hint === 'percent') return { unit: 'percent' };
  // A stray value or two among shares must not turn them all into percentages.
  if (!isSmall && spread.above1 > spread.above100) return { unit: 'percent' };
  if (sibling === 'percent' && signed === 0)
    return { unit: 'percent', why: 'is taken for percent, like the other direction' };
  return { doubt: `${holds}, which could be shares from 0 to 1 or percentages`, units: ['share', 'percent'] };
}

/** A unit that was given, or a pair, is still doubted where the values cannot be in it. */
export function misfit(unit: Unit, { total }: Source, spread: Spread, isGiven: boolean): Verdict | undefined {
  if (unit === 'count' && total === undefined)
    return { doubt: 'counts PRBs, but nothing says of what total', units: [] };
  const tolerated = isGiven || unit !== 'count' ? spread.count / 2 : Math.max(1, spread.count / 10);
  if (spread.unit !== unit || spread.tooHigh <= tolerated) return undefined;
  const limit =
    unit === 'count' ? `its total, ${typeof total === 'string' ? `"${total}"` : String(total)}` : `100% in that unit`;
  return { doubt: `holds ${rangeOf(spread)}, which is often more than ${limit}`, units: ['percent', 'permille'] };
}
