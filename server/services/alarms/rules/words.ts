import { formatCount, formatPct, listInWords, plural } from '@/lib/units';
import { explainUnrelieved, type PeakLoad } from '@/server/engine';
import type { Alarm, AlarmOf, Observed } from './alarm';

const OBSERVED: Record<Observed, string> = {
  never: '',
  partly: ' For part of the time the cell only observed, and nothing was done.',
  throughout: ' Observing only: nothing was done.',
};

export function loadInWords({ pct, direction }: PeakLoad): string {
  return `${formatPct(pct)} ${direction === 'UL' ? 'uplink' : 'downlink'}`;
}

/** It names no subscriber, since it goes to other systems and to viewers. */
export function summarise(alarm: Alarm): string {
  switch (alarm.kind) {
    case 'CONGESTION':
      return summariseEpisode(alarm) + OBSERVED[alarm.facts.observed];
    case 'UNRELIEVED': {
      const { reason, level, observed } = alarm.facts;
      const why = explainUnrelieved(reason, level);
      if (observed === 'throughout') return `Shedding would fall short. ${why}${OBSERVED[observed]}`;
      return (alarm.clearedAt === null ? why : `Shedding could not get below level ${level}.`) + OBSERVED[observed];
    }
    case 'CRITICAL_LOSS': {
      const { dropped, refused, lastService } = alarm.facts;
      if (dropped + refused === 1) return `${refused ? 'Refused' : 'Dropped'}: ${lastService}.`;
      const counts = Object.entries({ dropped, refused }).filter(([, count]) => count > 0);
      return `${listInWords(counts.map(([what, count]) => `${formatCount(count)} ${what}`))}. The latest: ${lastService}.`;
    }
    case 'SILENT_CELL':
      return 'The cell stopped reporting its load, while others went on.';
    case 'SILENT_FEED': {
      const { lastReportAt, silentCells, feed } = alarm.facts;
      if (feed) return `The feed ${feed.name} ${alarm.clearedAt === null ? 'keeps' : 'kept'} failing. ${feed.error}`;
      const cells = plural(silentCells, 'cell');
      return lastReportAt === null ? `${cells} stopped reporting.` : `All load reports stopped, from ${cells}.`;
    }
    case 'BRAKE': {
      const limit = alarm.facts.maxDropsPerMinute;
      return `Shedding stopped across the network${limit === null ? '' : `, at ${plural(limit, 'drop')} a minute`}.`;
    }
  }
}

function summariseEpisode({ clearedAt, facts: { level, peakLevel, load } }: AlarmOf<'CONGESTION'>): string {
  if (clearedAt !== null) return `Peaked at level ${peakLevel}.`;
  return `Level ${level}, entered at ${loadInWords(load)}.${peakLevel > level ? ` Peaked at level ${peakLevel}.` : ''}`;
}
