import { formatCount, formatPct, formatRate, listInWords } from '@/lib/units';
import type { Rates } from '../schemas/primitives';
import type { Decision, PeakLoad } from './decision';

function isObserved({ kind }: Decision): boolean {
  return kind.startsWith('WOULD_');
}

/** The plain past for what was done, and the conditional for what an observing cell left undone. */
export function did(decision: Decision, past: string, participle = past): string {
  return isObserved(decision) ? `would have ${participle}` : past;
}

export function policyInWords({ policy }: Decision): string {
  return `Policy ${policy.name} v${policy.version}`;
}

export function shortfallInWords({ cell }: Decision, shortfall: Rates): string {
  return `The GBR budget of ${cell} was short by ${ratesInWords(shortfall)}`;
}

export function loadInWords({ pct, direction }: PeakLoad): string {
  return `${direction === 'DL' ? 'Downlink' : 'Uplink'} load ${formatPct(pct)}`;
}

export function ratesInWords({ dlKbps, ulKbps }: Rates): string {
  const parts = [];
  if (dlKbps > 0) parts.push(`${formatRate(dlKbps)} down`);
  if (ulKbps > 0) parts.push(`${formatRate(ulKbps)} up`);
  return listInWords(parts) || formatRate(0);
}

const ordinalRules = new Intl.PluralRules('en-US', { type: 'ordinal' });
const ORDINAL_SUFFIXES: Partial<Record<Intl.LDMLPluralRule, string>> = { one: 'st', two: 'nd', few: 'rd' };

export function ordinal(rank: number): string {
  return (
    ['first', 'second', 'third'][rank - 1] ??
    `${formatCount(rank)}${ORDINAL_SUFFIXES[ordinalRules.select(rank)] ?? 'th'}`
  );
}
