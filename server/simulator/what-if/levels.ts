import { breachesHolding, type Cell, type Congestion, type Policy } from '@/server/engine';
import type { LevelTimes } from '@/server/services/schemas/what-if';
import { LoneCell } from './lone-cell';
import type { Standing } from './timeline';

/** Samples in a row, each of which had the cell at a level for some of its time. */
export interface Stretch {
  readonly before: Congestion;
  readonly samples: [Standing, ...Standing[]];
}

export interface Levels {
  readonly levelMs: LevelTimes;
  readonly triggeredMs: number;
  readonly stretches: readonly Stretch[];
}

/** Longer congestion is cut up, so that some of it can be modelled without all of it. */
const LONGEST_STRETCH = 240;

/** The engine's levels for every sample. No bearers are needed: shedding cannot change what was measured next. */
export function findLevels(timeline: readonly Standing[], config: Cell, policy: Policy): Levels {
  const cell = new LoneCell(config, policy);
  const levelMs: LevelTimes = {};
  const stretches: Stretch[] = [];
  let triggeredMs = 0;
  let heardUntil = -Infinity;
  let open: Stretch | undefined;
  for (const sample of timeline) {
    if (sample.at > heardUntil) {
      cell.resume();
      open = undefined;
    }
    heardUntil = sample.until;
    const before = cell.state.congestion;
    let highest = 0;
    cell.play(sample, (ms) => {
      const { level } = cell.state.congestion;
      levelMs[level] = (levelMs[level] ?? 0) + ms;
      if (breachesHolding(cell.state)) triggeredMs += ms;
      highest = Math.max(highest, level);
    });
    if (highest === 0) open = undefined;
    else if (open && open.samples.length < LONGEST_STRETCH) open.samples.push(sample);
    else stretches.push((open = { before, samples: [sample] }));
  }
  return { levelMs, triggeredMs, stretches };
}
