import { formatDuration, MINUTE_MS } from '@/lib/time';
import type { Board } from './board';
import type { CriticalLoss } from './facts';

const QUIET_FOR_MS = 5 * MINUTE_MS;

/** A burst in one cell is one alarm, which counts its losses. */
export function followCriticalLoss(board: Board, { cell, at, refused, service }: CriticalLoss): void {
  const alarm = board.find('CRITICAL_LOSS', cell);
  const facts = {
    dropped: (alarm?.facts.dropped ?? 0) + Number(!refused),
    refused: (alarm?.facts.refused ?? 0) + Number(refused),
    lastAt: at,
    lastService: service,
  };
  if (alarm) return board.amend(alarm, facts);
  const text = `${refused ? 'Refused' : 'Dropped'}: ${service}.`;
  board.raise({ kind: 'CRITICAL_LOSS', cell, severity: 'critical', facts }, at, text);
}

export function clearIfQuiet(board: Board, cell: string, now: number): void {
  const alarm = board.find('CRITICAL_LOSS', cell);
  if (!alarm || now < alarm.facts.lastAt + QUIET_FOR_MS) return;
  board.clear(alarm, alarm.facts.lastAt + QUIET_FOR_MS, `No further loss for ${formatDuration(QUIET_FOR_MS)}.`);
}
