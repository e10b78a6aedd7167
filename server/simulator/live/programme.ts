import type { Cell } from '@/server/engine';
import { MINUTE, SECOND } from '../model/agenda';
import type { Workload } from '../model/workload';
import { Playback, type Replay } from '../replay/playback';
import { respondersFor } from '../replay/summary';
import { TOWN_CELLS } from '../town/cells';
import { TOWN_RESPONDERS, townWorkload } from '../town/workload';

/** What a demo plays: the town, or a trace. */
export interface Programme {
  readonly seed: number;
  readonly cells: readonly Cell[];
  readonly workload: Workload;
  readonly responders: number;
  readonly hasFlowUsers?: true;
  /** Simulated time for each unit of wall-clock time, at speed 1. */
  readonly pace: number;
  /** In simulated time: the unrecorded run in which traffic builds up, and the history that follows it. */
  readonly warmUpMs: number;
  readonly historyMs: number;
  readonly playback?: Playback;
}

/** Keeps start-up short for a trace of many cells, by giving it less history. */
const MOST_HISTORY_SAMPLES = 8_000;
const FRAMES_IN_A_MINUTE = 60;

export function townProgramme(seed: number, historyMinutes: number): Programme {
  return {
    seed,
    cells: TOWN_CELLS,
    workload: townWorkload(seed),
    responders: TOWN_RESPONDERS,
    hasFlowUsers: true,
    pace: 1,
    warmUpMs: 3 * MINUTE,
    historyMs: historyMinutes * MINUTE,
  };
}

/** One frame a second, cued so that the demo opens on loads of `congestedPct` or more if the trace has any. */
export function replayProgramme(seed: number, historyMinutes: number, replay: Replay, congestedPct: number): Programme {
  const playback = new Playback(replay);
  const { cells, stepMs } = playback;
  const frames = Math.ceil(Math.min(historyMinutes * FRAMES_IN_A_MINUTE, MOST_HISTORY_SAMPLES / cells.length));
  const [warmUpMs, historyMs] = [4 * stepMs, frames * stepMs];
  playback.seek(playback.liveliestFrame(congestedPct, FRAMES_IN_A_MINUTE), warmUpMs + historyMs);
  const responders = respondersFor(playback);
  return { seed, cells, workload: playback, responders, pace: stepMs / SECOND, warmUpMs, historyMs, playback };
}
