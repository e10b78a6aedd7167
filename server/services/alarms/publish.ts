import type { Basics } from '../context';
import { ALARM_TITLES, type PublishedAlarm } from '../schemas/alarms';
import { feedOf, type Alarm } from './rules/alarm';
import { summarise } from './rules/words';

export type Origin = Pick<Basics, 'kind' | 'consoleUrl'>;

export function isoTime(at: number): string {
  return new Date(at).toISOString();
}

export function publish(origin: Origin, alarm: Alarm): PublishedAlarm {
  const { id, kind, cell, severity, peakSeverity, raisedAt, clearedAt, acknowledged, shelved } = alarm;
  const simulated = origin.kind !== 'real';
  const feed = feedOf(alarm);
  const subject = cell !== null ? ` in ${cell}` : feed !== undefined ? `: ${feed}` : '';
  return {
    id,
    kind,
    cell,
    severity,
    peakSeverity,
    // A pager may show nothing but the title.
    title: `${simulated ? '[Simulated] ' : ''}${ALARM_TITLES[kind]}${subject}`,
    summary: summarise(alarm),
    raisedAt: isoTime(raisedAt),
    clearedAt: clearedAt === null ? null : isoTime(clearedAt),
    acknowledged: acknowledged && { at: isoTime(acknowledged.at), by: acknowledged.by },
    shelved: shelved && { ...shelved, until: isoTime(shelved.until) },
    simulated,
    url: `${origin.consoleUrl}/alarms/${id}`,
  };
}
