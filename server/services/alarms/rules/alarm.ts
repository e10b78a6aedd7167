import type { PeakLoad, PolicyRef, Unrelieved } from '@/server/engine';
import type { AlarmKind, Severity } from '../../schemas/alarms';

// Alarms and their events are stored as they are and read back by later releases: add to these shapes, never change them.

/** Why shedding falls short, and since when it has done so without a break. */
export interface Stuck {
  readonly since: number;
  readonly reason: Unrelieved;
  readonly level: number;
}

/** For how much of an alarm's life its cell only observed. */
export type Observed = 'never' | 'partly' | 'throughout';

export interface FactsByKind {
  readonly CONGESTION: {
    readonly level: number;
    readonly peakLevel: number;
    /** What brought the cell to that level. */
    readonly load: PeakLoad;
    readonly stuck: Stuck | null;
    readonly observed: Observed;
    /** As the episode began. Null if the cell was gone before the alarm was made. */
    readonly policy: PolicyRef | null;
  };
  readonly UNRELIEVED: Stuck & {
    /** The id of the congestion alarm that it belongs to. */
    readonly episode: number;
    readonly relievedAt: number | null;
    readonly observed: Observed;
  };
  readonly CRITICAL_LOSS: {
    readonly dropped: number;
    readonly refused: number;
    readonly lastAt: number;
    readonly lastService: string;
  };
  readonly SILENT_CELL: { readonly lastReportAt: number };
  readonly SILENT_FEED: {
    /** The last report from any cell; null where some cells still report. */
    readonly lastReportAt: number | null;
    readonly silentCells: number;
    /** Only where it is about one polled feed, which keeps failing. */
    readonly feed?: { readonly name: string; readonly error: string };
  };
  readonly BRAKE: { readonly maxDropsPerMinute: number | null };
}

export interface AlarmOf<Kind extends AlarmKind> {
  readonly id: number;
  readonly kind: Kind;
  readonly cell: string | null;
  readonly severity: Severity;
  readonly peakSeverity: Severity;
  readonly raisedAt: number;
  readonly clearedAt: number | null;
  readonly acknowledged: { readonly at: number; readonly by: string; readonly severity: Severity } | null;
  readonly shelved: { readonly until: number; readonly by: string; readonly reason: string } | null;
  readonly facts: FactsByKind[Kind];
}

export type Alarm = { [Kind in AlarmKind]: AlarmOf<Kind> }[AlarmKind];

/** The polled feed that an alarm is about, if it is about one. */
export function feedOf({ facts }: AlarmOf<AlarmKind>): string | undefined {
  return 'feed' in facts ? facts.feed?.name : undefined;
}

/** The name of its cell or its feed. Null for an alarm of the whole network. */
export function subjectOf(alarm: AlarmOf<AlarmKind>): string | null {
  return alarm.cell ?? feedOf(alarm) ?? null;
}

export interface AlarmEvent {
  readonly id: number;
  /** A note is for the timeline alone. Receivers hear of the rest. */
  readonly type: 'raised' | 'severity_changed' | 'acknowledged' | 'shelved' | 'unshelved' | 'cleared' | 'note';
  readonly at: number;
  readonly text: string;
  readonly previousSeverity: Severity;
  /** As the event left it. */
  readonly alarm: Alarm;
}
