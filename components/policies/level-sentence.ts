import { listInWords } from '@/lib/units';
import type { LevelRow } from '@/server/engine';

/** A row of the threshold table, as one would say it aloud. */
export function levelSentence(row: LevelRow): string {
  const { enterPct, exitPct, arpThreshold, qciPriorityThreshold, services } = row;
  const when = `From ${enterPct}% load until it falls below ${exitPct}%`;
  if (services?.length === 0) return `${when}, do nothing: no service is chosen.`;

  const types = new Set(row.resourceTypes);
  const type = types.size > 1 ? '' : types.has('GBR') ? 'GBR ' : 'non-GBR ';
  const arp = arpThreshold === 1 ? 'any ARP' : `ARP ${arpThreshold}${arpThreshold < 15 ? ' or worse' : ''}`;
  const priority = qciPriorityThreshold ? ` and QCI priority ${qciPriorityThreshold} or worse` : '';
  const carrying = services ? ` that carry ${listInWords(services, 'or')}` : '';
  const newcomers = row.barNew ? 'and refuse new ones' : 'but still admit new ones';
  return `${when}, drop ${type}bearers of ${arp}${priority}${carrying}, ${newcomers}.`;
}
