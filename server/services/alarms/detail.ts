import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '@/lib/time';
import { countDecisionsOverTime } from '@/server/db/queries/decisions';
import { countByService, peakLoadPct, type ServiceCount } from '@/server/db/queries/episodes';
import { loadOverTime, type LoadBucket } from '@/server/db/queries/samples';
import { policySchema, type DecisionKind, type LevelRow } from '@/server/engine';
import type { Context } from '../context';
import { pageDecisions, type ExplainedDecision } from '../history/decisions';
import type { TimeWindow } from '../history/window';
import type { Page } from '../network/bearers';
import type { PublishedAlarm, Severity } from '../schemas/alarms';
import { decisionKindSchema } from '../schemas/history';
import { itemOf, noSuchAlarm, type AlarmItem } from './listing';
import { isoTime, publish } from './publish';
import type { Alarm, AlarmEvent } from './rules/alarm';
import { alarmIn, eventIn } from './store';

const EVENTS_SHOWN = 200;
const MOST_BUCKETS = 240;
const BUCKET_SIZES_MS = [1, 5, 10, 30, 60, 180, 600].map((n) => n * SECOND_MS).concat(HOUR_MS, 6 * HOUR_MS);
const HARMS = decisionKindSchema.options.filter((kind) => kind !== 'ADMISSION');
const LOSSES: DecisionKind[] = ['DROP', 'REFUSAL'];

export type TimelineEntry = Pick<AlarmEvent, 'id' | 'type' | 'at' | 'text'> & { readonly severity: Severity };

export interface AlarmDetail {
  readonly alarm: AlarmItem;
  /** Newest first. */
  readonly timeline: TimelineEntry[];
  readonly earlierEntries: number;
}

export interface AlarmLoad extends TimeWindow {
  readonly gapMs: number;
  readonly buckets: LoadBucket[];
  readonly peakPct: number | null;
  readonly levels: readonly LevelRow[];
  readonly drops: { at: number; count: number }[];
}

export interface AlarmRecord {
  readonly alarm: PublishedAlarm;
  readonly timeline: (Omit<TimelineEntry, 'id' | 'at'> & { at: string })[];
}

export async function getAlarm(context: Context, id: number): Promise<AlarmDetail> {
  const alarm = await requireAlarm(context, id);
  const timeline = await timelineOf(context, id, EVENTS_SHOWN);
  const entries = await context.db.alarmEvent.count({ where: { alarmId: id } });
  return { alarm: itemOf(alarm), timeline, earlierEntries: Math.max(0, entries - EVENTS_SHOWN) };
}

/** The alarm and its whole timeline, oldest first, for an export. */
export async function getAlarmRecord(context: Context, id: number): Promise<AlarmRecord> {
  const alarm = publish(context, await requireAlarm(context, id));
  const timeline = (await timelineOf(context, id)).reverse();
  return {
    alarm,
    timeline: timeline.map(({ at, type, severity, text }) => ({ at: isoTime(at), type, severity, text })),
  };
}

/** With some of the time before and after. Null for an alarm of the whole network. */
export async function getAlarmLoad(context: Context, id: number): Promise<AlarmLoad | null> {
  const { db, runtime, silentAfterMs } = context;
  const alarm = await requireAlarm(context, id);
  const { cell } = alarm;
  if (cell === null) return null;
  const span = { ...spanOf(context, alarm), cell };
  // In whole minutes, so that the chart of an open alarm does not creep.
  const marginMs = Math.ceil(Math.max(silentAfterMs, (span.to - span.from) / 8) / MINUTE_MS) * MINUTE_MS;
  const [start, end] = [span.from - marginMs, Math.min(span.to + marginMs, runtime.now() + 1)];
  const bucketMs = BUCKET_SIZES_MS.find((ms) => (end - start) / ms <= MOST_BUCKETS) ?? DAY_MS;
  const window = { from: Math.floor(start / bucketMs) * bucketMs, to: Math.ceil(end / bucketMs) * bucketMs };
  const [buckets, peakPct, drops, levels] = await Promise.all([
    loadOverTime(db, { ...window, cell, bucketMs }),
    peakLoadPct(db, span),
    countDecisionsOverTime(db, { ...span, kinds: ['DROP'] }, bucketMs),
    levelsOf(context, alarm, cell),
  ]);
  return { ...window, bucketMs, gapMs: silentAfterMs + bucketMs, buckets, peakPct, drops, levels };
}

export async function countHarm(context: Context, id: number): Promise<ServiceCount[]> {
  const { kinds, ...scope } = harmOf(context, await requireAlarm(context, id));
  return countByService(context.db, scope, kinds);
}

export async function pageHarm(
  context: Context,
  { id, kind, ...page }: Parameters<typeof pageDecisions>[2] & { id: number; kind?: DecisionKind },
): Promise<Page<ExplainedDecision>> {
  const harm = harmOf(context, await requireAlarm(context, id));
  return pageDecisions(context, { ...harm, kinds: kind ? [kind] : harm.kinds }, page);
}

async function requireAlarm({ db }: Context, id: number): Promise<Alarm> {
  const row = await db.alarm.findUnique({ where: { id } });
  if (!row) throw noSuchAlarm(id);
  return alarmIn(row);
}

async function timelineOf({ db }: Context, alarmId: number, take?: number): Promise<TimelineEntry[]> {
  const rows = await db.alarmEvent.findMany({ where: { alarmId }, orderBy: { id: 'desc' }, take });
  return rows.map(eventIn).map(({ id, type, at, text, alarm }) => ({ id, type, at, text, severity: alarm.severity }));
}

/** The time that an alarm is about, which may begin before it was raised. */
function spanOf({ runtime }: Context, alarm: Alarm): { from: number; to: number } {
  const to = (alarm.clearedAt ?? runtime.now()) + 1;
  if (alarm.kind === 'UNRELIEVED') return { from: alarm.facts.since, to };
  if (alarm.kind === 'SILENT_CELL') return { from: alarm.facts.lastReportAt, to };
  return { from: alarm.raisedAt - (alarm.kind === 'BRAKE' ? MINUTE_MS : 0), to };
}

function harmOf(context: Context, alarm: Alarm): Parameters<typeof countByService>[1] & { kinds: DecisionKind[] } {
  const scope = { ...spanOf(context, alarm), cell: alarm.cell ?? undefined };
  return alarm.kind === 'CRITICAL_LOSS' ? { ...scope, kinds: LOSSES, critical: true } : { ...scope, kinds: HARMS };
}

/** An episode is drawn against the table that it began under. */
async function levelsOf({ db, runtime }: Context, alarm: Alarm, cell: string): Promise<readonly LevelRow[]> {
  const policy = alarm.kind === 'CONGESTION' ? alarm.facts.policy : null;
  if (!policy) return runtime.read((network) => network.cells.get(cell)?.rulebook.policy.levels ?? []);
  const row = await db.policyVersion.findFirst({ where: { policyName: policy.name, version: policy.version } });
  return row ? policySchema.parse(row.document).levels : [];
}
