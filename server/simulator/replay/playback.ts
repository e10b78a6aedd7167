import { z } from 'zod';
import { parseInput } from '@/lib/input-error';
import type { Cell } from '@/server/engine';
import { loadOf, type Sample, type Trace } from '@/server/measurements/trace';
import { growthSchema } from '@/server/services/schemas/what-if';
import { SECOND } from '../model/agenda';
import { shareOf, type Demand, type Reading, type Workload } from '../model/workload';
import { cellOf } from '../town/cells';

export interface Replay {
  readonly trace: Trace;
  /** Every measured load is multiplied by it. */
  readonly growth: number;
}

/** The modelled traffic that a sample gets, whatever the period that it was measured over. */
export const SAMPLE_STEP_MS = 15 * SECOND;

/** One measuring period of the whole trace. */
interface Frame {
  readonly measuredAt: number;
  readonly samples: Map<string, Sample[]>;
  peakPct: number;
}

/** The usual time from one of a cell's samples to its next. */
function periodOf({ samples }: Trace): number {
  const latest = new Map<string, number>();
  const gaps: number[] = [];
  for (const { cell, at } of samples) {
    const before = latest.get(cell);
    if (before !== undefined) gaps.push(at - before);
    latest.set(cell, at);
  }
  return gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? Infinity;
}

/** Periods in which nothing at all was measured are left out. */
function framesOf(trace: Trace, growth: number): Frame[] {
  const periodMs = periodOf(trace);
  const frames = new Map<number, Frame>();
  for (const sample of trace.samples) {
    const period = Math.round((sample.at - trace.from) / periodMs);
    const frame = frames.get(period) ?? { measuredAt: sample.at, samples: new Map<string, Sample[]>(), peakPct: 0 };
    frames.set(period, frame);
    frame.samples.set(sample.cell, [...(frame.samples.get(sample.cell) ?? []), sample]);
    frame.peakPct = Math.max(frame.peakPct, grown(loadOf(sample), growth));
  }
  return [...frames.values()];
}

/** Rounds away floating-point dust, so that 50% x 1.6 is at a threshold of 80%. */
export function grown(pct: number, growth: number): number {
  return Math.round(pct * growth * 1e9) / 1e9;
}

/** A trace as a workload: one frame a step, looping. Reports carry the measured load, and modelled traffic follows it. */
export class Playback implements Workload {
  readonly stepMs = SAMPLE_STEP_MS;
  readonly exact = true;
  /** A file gives no capacities, so each cell is taken to be an ordinary 20 MHz one. */
  readonly cells: readonly Cell[];
  readonly peakLoadPct: number;
  private readonly frames: readonly Frame[];
  private readonly lastKnown = new Map<string, { dlPct: number; ulPct: number }>();
  private offset = 0;

  constructor(readonly replay: Replay) {
    const { growth } = parseInput(z.object({ growth: growthSchema }), replay);
    this.cells = replay.trace.cells.map((id) => cellOf(id, 'macro'));
    this.frames = framesOf(replay.trace, growth);
    this.peakLoadPct = this.frames.reduce((peak, { peakPct }) => Math.max(peak, peakPct), 0);
  }

  get length(): number {
    return this.frames.length;
  }

  get peakFrame(): number {
    return this.frames.findIndex(({ peakPct }) => peakPct === this.peakLoadPct);
  }

  /** Makes `frame` the one that plays at the simulated time `at`. */
  seek(frame: number, at: number): void {
    this.offset = frame - Math.floor(at / this.stepMs);
  }

  measuredAt(at: number): number {
    return this.frameAt(at).measuredAt;
  }

  /** The frame with the most load of `enterPct` or more on both sides of it; the peak if there is no such frame. */
  liveliestFrame(enterPct: number, reach: number): number {
    let best = { frame: this.peakFrame, score: 0 };
    const isCongested = (frame: number): boolean => this.frame(frame).peakPct >= enterPct;
    for (let frame = 0; frame < this.length; frame++) {
      if (!isCongested(frame - 1)) continue;
      let [before, after] = [0, 0];
      for (let distance = 0; distance < reach; distance++) {
        before += Number(isCongested(frame - 1 - distance));
        after += Number(isCongested(frame + distance));
      }
      if (before * after > best.score) best = { frame, score: before * after };
    }
    return best.frame;
  }

  /** Through a gap, people go on as they were. */
  demandOf(cell: Cell, at: number): Demand {
    let load = this.lastKnown.get(cell.id) ?? { dlPct: 0, ulPct: 0 };
    for (const { dlPct = load.dlPct, ulPct = load.ulPct } of this.readingsOf(cell, at)) load = { dlPct, ulPct };
    this.lastKnown.set(cell.id, load);
    return { ...shareOf(cell, load.dlPct, load.ulPct), affluence: 0 };
  }

  readingsOf(cell: Cell, at: number): Reading[] {
    const grow = (pct: number | undefined): number | undefined => pct && grown(pct, this.replay.growth);
    const samples = this.frameAt(at).samples.get(cell.id) ?? [];
    return samples.map(({ dlPct, ulPct, metrics }) => ({ dlPct: grow(dlPct), ulPct: grow(ulPct), metrics }));
  }

  private frameAt(at: number): Frame {
    return this.frame(Math.floor(at / this.stepMs) + this.offset);
  }

  private frame(index: number): Frame {
    const frame = this.frames.at(index % this.length);
    if (!frame) throw new Error('A trace has at least one sample');
    return frame;
  }
}
