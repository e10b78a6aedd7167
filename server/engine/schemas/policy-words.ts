import { listInWords } from '@/lib/units';
import type { LevelRow } from './policy';

/** "non-GBR bearers of ARP 10 or worse and QCI priority 6 or worse". */
export function describeRow(row: LevelRow): string {
  const types = new Set(row.resourceTypes);
  const type = types.size > 1 ? '' : types.has('GBR') ? 'GBR ' : 'non-GBR ';
  const criteria = [arpRangeInWords(row.arpThreshold)];
  if (row.qciPriorityThreshold) criteria.push(`QCI priority ${row.qciPriorityThreshold} or worse`);
  const services = row.services ? ` that carry ${listInWords(row.services, 'or') || 'no service'}` : '';
  return `${type}bearers of ${listInWords(criteria)}${services}`;
}

function arpRangeInWords(threshold: number): string {
  if (threshold === 1) return 'any ARP';
  return threshold === 15 ? 'ARP 15' : `ARP ${threshold} or worse`;
}
