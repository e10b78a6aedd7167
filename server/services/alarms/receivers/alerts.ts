import { MINUTE_MS } from '@/lib/time';
import { rankOf, type AlarmKind, type Severity } from '../../schemas/alarms';
import { isoTime, publish, type Origin } from '../publish';
import { feedOf, type Alarm, type AlarmEvent } from '../rules/alarm';

/** A firing alert ends by itself this long after it was last sent, which allows for a few missed repeats. */
export const LEASE_MS = 5 * MINUTE_MS;

const ALERT_NAMES: Record<AlarmKind, string> = {
  CONGESTION: 'HeadroomCongestion',
  UNRELIEVED: 'HeadroomUnrelievedCongestion',
  CRITICAL_LOSS: 'HeadroomCriticalServiceLost',
  SILENT_CELL: 'HeadroomSilentCell',
  SILENT_FEED: 'HeadroomSilentFeed',
  BRAKE: 'HeadroomBrakeEngaged',
};

/** Alertmanager's API v2. */
export interface Alert {
  readonly labels: Record<string, string>;
  readonly annotations: Record<string, string>;
  readonly startsAt: string;
  readonly endsAt: string;
  readonly generatorURL: string;
}

/**
 * What to tell Alertmanager, given the open alarms and the latest events, oldest first. It knows an alert by its
 * labels, and severity is one of them, so each severity that an alarm has left behind is an alert to be ended.
 */
export function alertsFor(
  origin: Origin,
  {
    open,
    events,
    minRank,
    now,
  }: { open: readonly Alarm[]; events: readonly AlarmEvent[]; minRank: number; now: number },
): Alert[] {
  const alerts = new Map<string, Alert>();
  const put = (alarm: Alarm, severity: Severity, endsAt: number): void => {
    if (rankOf(severity) >= minRank) alerts.set(`${alarm.id} ${severity}`, alertOf(origin, alarm, severity, endsAt));
  };
  for (const { type, at, alarm, previousSeverity } of events) {
    if (type === 'severity_changed' || type === 'shelved' || type === 'cleared') put(alarm, previousSeverity, at);
  }
  for (const alarm of open) if (!alarm.shelved) put(alarm, alarm.severity, now + LEASE_MS);
  return [...alerts.values()];
}

function alertOf(origin: Origin, alarm: Alarm, severity: Severity, endsAt: number): Alert {
  const { id, kind, cell, title, summary, simulated, acknowledged, raisedAt, url } = publish(origin, alarm);
  const feed = feedOf(alarm);
  return {
    labels: {
      alertname: ALERT_NAMES[kind],
      severity,
      alarm_id: String(id),
      simulated: String(simulated),
      ...(cell !== null && { cell }),
      ...(feed !== undefined && { feed }),
    },
    annotations: { summary: title, description: summary, ...(acknowledged && { acknowledged_by: acknowledged.by }) },
    startsAt: raisedAt,
    endsAt: isoTime(Math.max(endsAt, alarm.raisedAt)),
    generatorURL: url,
  };
}
