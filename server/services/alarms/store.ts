import type { Db, Transaction } from '@/server/db/client';
import { fromJson, storableJson, toJson } from '@/server/db/json';
import { UnavailableError } from '@/server/runtime';
import { rankOf } from '../schemas/alarms';
import type { FeedProgress } from '../schemas/feeds';
import type { Alarm, AlarmEvent } from './rules/alarm';
import { Board } from './rules/board';
import type { FeedStanding } from './rules/feeds';

/** The ids of the last cell event and the last decision that alarms were made from. */
export interface Followed {
  readonly cellEvent: number;
  readonly decision: number;
}

/** The desk's working copy of what is stored. */
export interface Ledger {
  readonly board: Board;
  followed: Followed;
  revision: number;
}

export async function loadLedger(db: Db): Promise<Ledger> {
  // The lock waits out a write whose outcome is still open.
  const { revision, detail } = await db.alarmProgress.update({
    where: { id: 1 },
    data: { revision: { increment: 1 } },
  });
  const { cellEvent, decision, ...last } = fromJson<Followed & Board['last']>(detail);
  const open = await db.alarm.findMany({ where: { clearedAt: null }, orderBy: { id: 'asc' } });
  return { board: new Board(open.map(alarmIn), last), followed: { cellEvent, decision }, revision };
}

export async function loadFeedStandings(db: Db): Promise<FeedStanding[]> {
  const rows = await db.feed.findMany({ select: { name: true, failures: true, progress: true } });
  return rows.map(({ name, failures, progress }) => {
    const { cells, measuredAt, lastError } = fromJson<FeedProgress>(progress);
    return {
      name,
      failures,
      cells,
      measuredAt: measuredAt ? Date.parse(measuredAt) : null,
      error: lastError?.message ?? '',
    };
  });
}

export function alarmIn({ detail }: { detail: Parameters<typeof fromJson>[0] }): Alarm {
  return fromJson<Alarm>(detail);
}

export function eventIn({ detail }: Parameters<typeof alarmIn>[0]): AlarmEvent {
  return fromJson<AlarmEvent>(detail);
}

/** Alarms and the place in history that they stand for are one write, so a crash can neither lose nor double one. */
export async function writeLedger(
  tx: Transaction,
  ledger: Ledger,
  { alarms, events }: ReturnType<Board['takeChanges']>,
): Promise<void> {
  const { count } = await tx.alarmProgress.updateMany({
    where: { revision: ledger.revision },
    data: { revision: ++ledger.revision, detail: toJson({ ...ledger.followed, ...ledger.board.last }) },
  });
  if (count !== 1) throw new UnavailableError('Another server has taken over the alarms.');
  if (alarms.length === 0) return;

  await tx.$executeRaw`
    INSERT INTO alarm SELECT * FROM jsonb_populate_recordset(null::alarm, ${storableJson(alarms.map(alarmRow))}::jsonb)
    ON CONFLICT (id) DO UPDATE SET rank = excluded.rank, acknowledged = excluded.acknowledged, shelved = excluded.shelved,
                                   cleared_at = excluded.cleared_at, detail = excluded.detail`;
  await tx.$executeRaw`
    INSERT INTO alarm_event (id, alarm_id, at, type, peak_rank, detail)
    SELECT id, alarm_id, at, type, peak_rank, detail
    FROM jsonb_populate_recordset(null::alarm_event, ${storableJson(events.map(eventRow))}::jsonb)`;
}

function alarmRow(alarm: Alarm): object {
  const { id, kind, cell, clearedAt } = alarm;
  return {
    id,
    kind,
    cell,
    rank: rankOf(clearedAt === null ? alarm.severity : alarm.peakSeverity),
    acknowledged: alarm.acknowledged !== null,
    shelved: alarm.shelved !== null,
    cleared_at: clearedAt === null ? null : new Date(clearedAt),
    detail: alarm,
  };
}

function eventRow(event: AlarmEvent): object {
  const { id, type, at, alarm } = event;
  return { id, alarm_id: alarm.id, at: new Date(at), type, peak_rank: rankOf(alarm.peakSeverity), detail: event };
}
