import { formatDuration } from '@/lib/time';
import { rankOf, type AlarmKind, type Severity } from '../../schemas/alarms';
import { subjectOf, type Alarm, type AlarmEvent, type AlarmOf, type FactsByKind } from './alarm';

interface Condition<Kind extends AlarmKind> {
  readonly severity: Severity;
  readonly facts: FactsByKind[Kind];
}

type AnyAlarm = AlarmOf<AlarmKind>;

/** The open alarms, at most one of a kind for each cell or feed, and the life that they all share. It does no I/O. */
export class Board {
  private readonly open = new Map<string, Alarm>();
  private readonly changed = new Map<number, Alarm>();
  private events: AlarmEvent[] = [];

  constructor(
    open: readonly Alarm[] = [],
    /** The last ids given out. */
    readonly last = { alarm: 0, alarmEvent: 0 },
  ) {
    for (const alarm of open) this.open.set(keyOf(alarm), alarm);
  }

  all(): Alarm[] {
    return [...this.open.values()];
  }

  find<Kind extends AlarmKind>(kind: Kind, subject: string | null): AlarmOf<Kind> | undefined {
    return this.open.get(keyFor(kind, subject)) as AlarmOf<Kind> | undefined;
  }

  raise<Kind extends AlarmKind>(
    { kind, cell, severity, facts }: Condition<Kind> & { kind: Kind; cell: string | null },
    at: number,
    text: string,
  ): void {
    const untouched = { clearedAt: null, acknowledged: null, shelved: null };
    const id = ++this.last.alarm;
    const alarm = { id, kind, cell, severity, peakSeverity: severity, raisedAt: at, ...untouched, facts };
    this.record(alarm, { type: 'raised', at, text });
  }

  /** For facts that are not worth a line in the timeline. */
  amend<Kind extends AlarmKind>(alarm: AlarmOf<Kind>, facts: Partial<FactsByKind[Kind]>): void {
    this.put({ ...alarm, facts: { ...alarm.facts, ...facts } });
  }

  /** An acknowledgement covers the severity that was seen, so an alarm that wavers below it does not nag. */
  revise<Kind extends AlarmKind>(alarm: AlarmOf<Kind>, next: Condition<Kind>, at: number, text: string): void {
    const exceeds = (other: Severity): boolean => rankOf(next.severity) > rankOf(other);
    const revised = {
      ...alarm,
      ...next,
      peakSeverity: exceeds(alarm.peakSeverity) ? next.severity : alarm.peakSeverity,
      acknowledged: alarm.acknowledged && exceeds(alarm.acknowledged.severity) ? null : alarm.acknowledged,
    };
    this.record(revised, { type: next.severity === alarm.severity ? 'note' : 'severity_changed', at, text });
  }

  clear(alarm: AnyAlarm, at: number, text: string): void {
    const clearedAt = Math.max(at, alarm.raisedAt);
    this.record({ ...alarm, clearedAt, shelved: null }, { type: 'cleared', at: clearedAt, text });
  }

  acknowledge(alarm: AnyAlarm, at: number, by: string): void {
    if (alarm.acknowledged) return;
    const acknowledged = { at, by, severity: alarm.severity };
    this.record({ ...alarm, acknowledged }, { type: 'acknowledged', at, text: `Acknowledged by ${by}.` });
  }

  shelve(alarm: AnyAlarm, at: number, shelved: NonNullable<Alarm['shelved']>): void {
    const text = `Shelved for ${formatDuration(shelved.until - at)} by ${shelved.by}: ${shelved.reason}`;
    this.record({ ...alarm, shelved }, { type: 'shelved', at, text });
  }

  unshelve(alarm: AnyAlarm, at: number, text: string): void {
    if (alarm.shelved) this.record({ ...alarm, shelved: null }, { type: 'unshelved', at, text });
  }

  /** What has changed since this was last called. */
  takeChanges(): { alarms: Alarm[]; events: AlarmEvent[] } {
    const changes = { alarms: [...this.changed.values()], events: this.events };
    this.changed.clear();
    this.events = [];
    return changes;
  }

  private record(alarm: AnyAlarm, event: Pick<AlarmEvent, 'type' | 'at' | 'text'>): void {
    const previousSeverity = (this.open.get(keyOf(alarm)) ?? alarm).severity;
    this.events.push({ id: ++this.last.alarmEvent, ...event, previousSeverity, alarm: this.put(alarm) });
  }

  private put(given: AnyAlarm): Alarm {
    const alarm = given as Alarm;
    this.changed.set(alarm.id, alarm);
    if (alarm.clearedAt === null) this.open.set(keyOf(alarm), alarm);
    else this.open.delete(keyOf(alarm));
    return alarm;
  }
}

function keyOf(alarm: AnyAlarm): string {
  return keyFor(alarm.kind, subjectOf(alarm));
}

function keyFor(kind: AlarmKind, subject: string | null): string {
  return `${kind} ${subject ?? ''}`;
}
