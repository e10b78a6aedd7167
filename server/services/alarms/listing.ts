import { InputError } from '@/lib/input-error';
import type { Prisma } from '@/server/db/generated/client';
import type { Context } from '../context';
import { NotFoundError } from '../errors';
import type { Page } from '../network/bearers';
import {
  rankOf,
  SEVERITIES,
  type AlarmFilter,
  type AlarmState,
  type PublishedAlarm,
  type Severity,
} from '../schemas/alarms';
import { publish } from './publish';
import type { Alarm } from './rules/alarm';
import { summarise } from './rules/words';
import { alarmIn } from './store';

export type AlarmItem = Alarm & { readonly summary: string };

export interface AlarmCounts {
  readonly active: number;
  readonly unacknowledged: number;
  readonly shelved: number;
  /** Of the active ones. */
  readonly bySeverity: Record<Severity, number>;
  readonly worstUnacknowledged: Severity | null;
}

const STATES: Record<AlarmState, Prisma.AlarmWhereInput> = {
  open: { clearedAt: null },
  active: { clearedAt: null, shelved: false },
  unacknowledged: { clearedAt: null, shelved: false, acknowledged: false },
  shelved: { clearedAt: null, shelved: true },
  cleared: { clearedAt: { not: null } },
  all: {},
};

function whereOf({ state, minSeverity = 'warning', kind, cell }: AlarmFilter): Prisma.AlarmWhereInput {
  return { ...STATES[state], kind, cell, rank: { gte: rankOf(minSeverity) } };
}

export function itemOf(alarm: Alarm): AlarmItem {
  return { ...alarm, summary: summarise(alarm) };
}

export function noSuchAlarm(id: number): NotFoundError {
  return new NotFoundError(`There is no alarm ${id}. It may have expired with the rest of its history.`);
}

/** Open alarms come worst first, and unacknowledged first among equals. Cleared ones come latest first. */
export async function listAlarms(
  { db }: Context,
  { offset, limit, ...filter }: AlarmFilter & { offset: number; limit: number },
): Promise<{ items: AlarmItem[]; total: number }> {
  const where = whereOf(filter);
  const orderBy: Prisma.AlarmOrderByWithRelationInput[] = [
    { clearedAt: 'desc' },
    { rank: 'desc' },
    { acknowledged: 'asc' },
    { id: 'desc' },
  ];
  const [rows, total] = await Promise.all([
    db.alarm.findMany({ where, orderBy, skip: offset, take: limit }),
    db.alarm.count({ where }),
  ]);
  return { items: rows.map((row) => itemOf(alarmIn(row))), total };
}

/** Newest first: an order that holds still while a program pages through it. */
export async function pageAlarms(
  context: Context,
  { cursor, limit, ...filter }: AlarmFilter & { cursor?: string; limit: number },
): Promise<Page<PublishedAlarm>> {
  if (cursor !== undefined && !/^\d{1,15}$/.test(cursor)) {
    throw InputError.of([{ field: 'cursor', message: 'is not one that this server gave out' }]);
  }
  const where = { ...whereOf(filter), id: cursor === undefined ? undefined : { lt: Number(cursor) } };
  const rows = await context.db.alarm.findMany({ where, orderBy: { id: 'desc' }, take: limit + 1 });
  const items = rows.slice(0, limit).map((row) => publish(context, alarmIn(row)));
  return { items, nextCursor: rows.length > limit ? String(items.at(-1)?.id) : null };
}

export async function countAlarms({ db }: Context): Promise<AlarmCounts> {
  const groups = await db.alarm.groupBy({ by: ['rank', 'acknowledged', 'shelved'], where: STATES.open, _count: true });
  const sum = (some: typeof groups): number => some.reduce((total, { _count }) => total + _count, 0);
  const active = groups.filter(({ shelved }) => !shelved);
  const unacknowledged = active.filter(({ acknowledged }) => !acknowledged);
  const bySeverity = SEVERITIES.map((severity, rank) => [severity, sum(active.filter((group) => group.rank === rank))]);
  return {
    active: sum(active),
    unacknowledged: sum(unacknowledged),
    shelved: sum(groups) - sum(active),
    bySeverity: Object.fromEntries(bySeverity) as Record<Severity, number>,
    worstUnacknowledged: SEVERITIES[Math.max(-1, ...unacknowledged.map(({ rank }) => rank))] ?? null,
  };
}
