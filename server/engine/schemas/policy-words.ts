import { formatRate, listInWords } from '@/lib/units';
import { formatMetric, metricInWords, type Triggers } from './metrics';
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

/** A row of the threshold table, as one would say it aloud. */
export function levelSentence(row: LevelRow): string {
  const held = (seconds: number | undefined): string => (seconds ? ` for ${seconds} s` : '');
  const when = `From ${row.enterPct}% load${held(row.enterHoldSeconds)} until it falls below ${row.exitPct}%${held(row.exitHoldSeconds)}`;
  if (row.services?.length === 0) return `${when}, do nothing: no service is chosen.`;
  const likewise = row.triggers ? ` Do the same from ${describeTriggers(row.triggers)}.` : '';
  return `${when}, ${describeAction(row)}, ${row.barNew ? 'and refuse new ones' : 'but still admit new ones'}.${likewise}`;
}

/** "a CPU load of 90% (until below 85%) or a delay of 50 ms". */
function describeTriggers({ match, thresholds }: Triggers): string {
  const each = thresholds.map(({ metric, enter, exit = enter }) => {
    const until = exit < enter ? ` (until below ${formatMetric(metric, exit)})` : '';
    const figure = formatMetric(metric, enter);
    return (
      (metric === 'users' ? `${figure} ${metricInWords(metric)}` : `a ${metricInWords(metric)} of ${figure}`) + until
    );
  });
  return match === 'ALL' && each.length > 1 ? `${listInWords(each)} together` : listInWords(each, 'or');
}

/** A guaranteed rate cannot be slowed, so a level that throttles still drops its GBR bearers. */
function describeAction(row: LevelRow): string {
  const { throttleKbps, resourceTypes } = row;
  if (throttleKbps === undefined || !resourceTypes.includes('NON_GBR')) return `drop ${describeRow(row)}`;
  const throttling = `throttle ${describeRow({ ...row, resourceTypes: ['NON_GBR'] })} to ${formatRate(throttleKbps)}`;
  return resourceTypes.includes('GBR') ? `${throttling}, drop such GBR bearers` : throttling;
}

export function arpRangeInWords(threshold: number): string {
  if (threshold === 1) return 'any ARP';
  return threshold === 15 ? 'ARP 15' : `ARP ${threshold} or worse`;
}
