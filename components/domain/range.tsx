import { parseAsStringLiteral, useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { Segmented } from '@/components/ui/segmented';
import { RANGE_NAMES, type Range } from '@/server/services/schemas/history';

export const RANGE_WORDS: Record<Range, string> = {
  '15m': 'last 15 minutes',
  '1h': 'last hour',
  '6h': 'last 6 hours',
  '24h': 'last 24 hours',
  '7d': 'last 7 days',
  '30d': 'last 30 days',
};

const rangeParser = parseAsStringLiteral(RANGE_NAMES).withDefault('15m');
const OPTIONS = RANGE_NAMES.map((value) => ({ value, label: value }));

export function useRange(): Range {
  return useQueryState('range', rangeParser)[0];
}

export function RangePicker(): ReactNode {
  const [range, setRange] = useQueryState('range', rangeParser);
  return <Segmented label="Time range" value={range} options={OPTIONS} onChange={(next) => void setRange(next)} />;
}

/** Long ranges cost more to add up, and change less from second to second. */
export function restFor(range: Range): number {
  return range === '15m' ? 1_500 : range === '1h' ? 4_000 : 15_000;
}
