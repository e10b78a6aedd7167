import type { LevelRow } from '@/server/engine';
import type { LiveCell, World } from './world';

/** Whether the cell's last metrics are enough to enter the row, or to stay in it. */
export function triggered({ metrics = {} }: LiveCell, { triggers }: LevelRow, side: 'enter' | 'exit') {
  const reached = triggers?.thresholds.map((each) => (metrics[each.metric] ?? -1) >= (each[side] ?? each.enter));
  return reached !== undefined && (triggers?.match === 'ALL' ? !reached.includes(false) : reached.includes(true));
}

export function whyIgnored(world: World, cell: LiveCell, measuredAt: number) {
  if (measuredAt - world.now > 60_000) return 'IN_THE_FUTURE';
  if (world.now - measuredAt > world.silentAfterMs) return 'TOO_OLD';
  if (cell.measuredAt !== undefined && measuredAt <= cell.measuredAt) return 'NOT_NEWER';
}

export const isSilent = (world: World, cell: LiveCell) =>
  cell.heardAt !== undefined && world.now - cell.heardAt > world.silentAfterMs;
