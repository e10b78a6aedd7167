import { formatDuration, MINUTE_MS } from '@/lib/time';
import { explainUnrelieved } from '@/server/engine';
import type { Board } from './board';

// One report that misses its target is ordinary, and so is one that meets it. Only a spell of either counts.
const STUCK_FOR_MS = 5 * MINUTE_MS;
const RELIEVED_FOR_MS = MINUTE_MS;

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

  const { reason, level } = stuck;
  if (alarm) {
    const { facts } = alarm;
    const isCurrent = facts.level === level && facts.reason === reason && facts.relievedAt === null;
    if (!isCurrent) board.amend(alarm, { reason, level, relievedAt: null });
    return;
  }
  // The brake has one alarm of its own, which stands for every cell that it holds.
  if (reason === 'BRAKE' || now < stuck.since + STUCK_FOR_MS) return;
  const facts = { ...stuck, episode: episode.id, relievedAt: null, observed };
  const text = `Shedding has missed its target for ${formatDuration(STUCK_FOR_MS)}. ${explainUnrelieved(reason, level)}`;
  board.raise({ kind: 'UNRELIEVED', cell, severity: 'major', facts }, stuck.since + STUCK_FOR_MS, text);
}
