import { Board } from '@/server/services/alarms/rules/board';
import type { CellStanding, Fact, Standing } from '@/server/services/alarms/rules/facts';
import { followFacts, review } from '@/server/services/alarms/rules/review';
import type { Unrelieved } from '@/server/engine';

export const MINUTE = 60_000;

export function standing(now: number, cells: Record<string, Partial<CellStanding>>, more = {}): Standing {
  const usual = { level: 1, lastReportAt: now, observing: false, policy: { name: 'default', version: 1 } };
  const entries = Object.entries(cells).map(([id, cell]) => [id, { ...usual, ...cell }] as const);
  return { now, cells: new Map(entries), brakeEngagedAt: null, maxDropsPerMinute: null, ...more };
}

/** Cell "a" going from one level to another. */
export const moved = (
  at: number,
  previousLevel: number,
  level: number,
  unrelieved: Unrelieved | null = null,
): Fact => ({
  ...{ cell: 'a', at, previousLevel, level, unrelieved },
  ...{ loadPct: 90, direction: 'DL', stuckAtLevel: unrelieved && level },
});

export const lost = (at: number, more = {}): Fact => ({ cell: 'a', at, refused: false, service: 'Voice', ...more });

/** A board, with every alarm and event that it has ever had. */
export function startBoard() {
  const board = new Board();
  const events: ReturnType<Board['takeChanges']>['events'] = [];
  const latest = new Map<number, (typeof events)[number]['alarm']>();
  const collect = () => {
    const changes = board.takeChanges();
    events.push(...changes.events);
    for (const alarm of changes.alarms) latest.set(alarm.id, alarm);
  };
  return {
    board,
    round(now: Standing, ...facts: Fact[]) {
      followFacts(board, facts, now);
      review(board, now, facts);
    },
    events: () => (collect(), events),
    alarms: (kind?: string) => (collect(), [...latest.values()].filter((alarm) => !kind || alarm.kind === kind)),
  };
}
