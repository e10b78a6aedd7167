import { formatDuration, MINUTE_MS } from '@/lib/time';
import { audit } from '../audit';
import type { Context } from '../context';
import { ALARM_TITLES, type Shelving } from '../schemas/alarms';
import { noSuchAlarm } from './listing';
import type { Alarm } from './rules/alarm';
import type { Board } from './rules/board';

/** Alarms that have cleared in the meantime, or need no change, are passed over. */
export interface Handled {
  readonly changed: number[];
}

export function acknowledgeAlarms(context: Context, ids: readonly number[]): Promise<Handled> {
  return handle(context, ids, {
    verb: 'acknowledge',
    act: (board, alarm, now) => board.acknowledge(alarm, now, context.actor.name),
    summary: (name) => `Acknowledged ${name}.`,
  });
}

export function shelveAlarms(context: Context, { ids, minutes, reason }: Shelving): Promise<Handled> {
  const forMs = minutes * MINUTE_MS;
  return handle(context, ids, {
    verb: 'shelve',
    act: (board, alarm, now) => board.shelve(alarm, now, { until: now + forMs, by: context.actor.name, reason }),
    summary: (name) => `Shelved ${name} for ${formatDuration(forMs)}: ${reason}`,
  });
}

export function unshelveAlarms(context: Context, ids: readonly number[]): Promise<Handled> {
  return handle(context, ids, {
    verb: 'unshelve',
    act: (board, alarm, now) => board.unshelve(alarm, now, `Unshelved by ${context.actor.name}.`),
    summary: (name) => `Unshelved ${name}.`,
  });
}

interface Handling {
  readonly verb: string;
  readonly act: (board: Board, alarm: Alarm, now: number) => void;
  readonly summary: (name: string) => string;
}

async function handle(
  { db, alarms, actor }: Context,
  ids: readonly number[],
  { verb, act, summary }: Handling,
): Promise<Handled> {
  const rows = await db.alarm.findMany({ where: { id: { in: [...ids] } }, select: { id: true } });
  const known = new Set(rows.map(({ id }) => Number(id)));
  const unknown = ids.find((id) => !known.has(id));
  if (unknown !== undefined) throw noSuchAlarm(unknown);

  const before = new Map<number, Alarm>();
  const changed = await alarms.handle(
    (board, now) => {
      for (const alarm of board.all().filter(({ id }) => known.has(id))) {
        before.set(alarm.id, alarm);
        act(board, alarm, now);
      }
    },
    (tx, after) =>
      audit(
        tx,
        actor,
        after.map((alarm) => ({
          action: `alarm.${verb}` as const,
          target: String(alarm.id),
          summary: summary(`"${ALARM_TITLES[alarm.kind]}"${alarm.cell === null ? '' : ` in ${alarm.cell}`}`),
          before: handlingOf(before.get(alarm.id) ?? alarm),
          after: handlingOf(alarm),
        })),
      ),
  );
  return { changed: changed.map(({ id }) => id) };
}

function handlingOf({ severity, acknowledged, shelved }: Alarm): object {
  const shelvedUntil = shelved && new Date(shelved.until).toISOString();
  return { severity, acknowledgedBy: acknowledged?.by ?? null, shelvedUntil };
}
