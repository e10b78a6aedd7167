import { formatDuration, MINUTE_MS } from '@/lib/time';
import { explainUnrelieved } from '@/server/engine';
import type { Board } from './board';
import { severityOfLevel } from './congestion';

// One report that misses its target is ordinary, and so is one that meets it. Only a spell of either counts.
export const STUCK_FOR_MS = 2 * MINUTE_MS;
export const RELIEVED_FOR_MS = MINUTE_MS;

/** Brings a cell's alarm for unrelieved congestion into line with its episode, as that stands at `now`. */
export function followUnrelieved(board: Board, cell: string, now: number): void {
  const episode = board.find('CONGESTION', cell);
  if (!episode) return;
  const alarm = board.find('UNRELIEVED', cell);
  const { stuck, observed } = episode.facts;

  if (!stuck) {
    if (!alarm) return;
    const { relievedAt } = alarm.facts;
    if (relievedAt === null) return board.amend(alarm, { relievedAt: now });
    if (now < relievedAt + RELIEVED_FOR_MS) return;
    const text = `Shedding has met its target for ${formatDuration(RELIEVED_FOR_MS)}.`;
    return board.clear(alarm, relievedAt + RELIEVED_FOR_MS, text);
  }

  // A step worse than its level, because it will not mend itself.
  const severity = severityOfLevel(stuck.level + 1);
  const text = explainUnrelieved(stuck.reason, stuck.level);
  if (alarm) {
    const { facts } = alarm;
    if (facts.level !== stuck.level || facts.reason !== stuck.reason) {
      board.revise(alarm, { severity, facts: { ...facts, ...stuck, since: facts.since, relievedAt: null } }, now, text);
    } else if (facts.relievedAt !== null) board.amend(alarm, { relievedAt: null });
    return;
  }
  // The brake has one alarm of its own, which stands for every cell that it holds.
  if (stuck.reason === 'BRAKE' || now < stuck.since + STUCK_FOR_MS) return;
  const facts = { ...stuck, episode: episode.id, relievedAt: null, observed };
  board.raise({ kind: 'UNRELIEVED', cell, severity, facts }, stuck.since + STUCK_FOR_MS, text);
}
