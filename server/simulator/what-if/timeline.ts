import { MINUTE_MS, SECOND_MS } from '@/lib/time';
import type { Metrics } from '@/server/engine';
import type { StoredSample } from '@/server/services/lab/port';
import { grown } from '../replay/playback';

/** A sample with its growth, and the time for which it stands. A direction that was not measured carries nothing. */
export interface Standing {
  readonly at: number;
  readonly until: number;
  /** The usual time between the samples that it came with. */
  readonly stepMs: number;
  readonly dlPct: number;
  readonly ulPct: number;
  readonly loadPct: number;
  readonly metrics: Metrics | undefined;
}

/** A wait is a gap once it is longer than the usual one by this share of it, and by this much. */
const LATE = { share: 0.5, ms: 30 * SECOND_MS };
const ENOUGH_WAITS = 3;
/** The usual period of performance counters, for a lone sample with nothing to go by. */
const DEFAULT_STEP_MS = 15 * MINUTE_MS;

/** Lays cells' samples out in time. A cell with too few to show its step borrows that of one laid out before it. */
export class Timelines {
  private readonly stepByImport = new Map<number, number>();

  constructor(
    private readonly growth: number,
    private readonly endsAt = Infinity,
  ) {}

  of(samples: readonly StoredSample[]): Standing[] {
    const steps = this.stepsOf(samples);
    return samples.map(([at, dl, ul, metrics, importId], index) => {
      const stepMs = steps.get(importId) ?? this.stepByImport.get(importId) ?? DEFAULT_STEP_MS;
      const next = samples[index + 1]?.[0] ?? Infinity;
      const isGap = next - at > stepMs + Math.max(LATE.share * stepMs, LATE.ms);
      const until = Math.min(isGap ? at + stepMs : next, this.endsAt);
      const [dlPct, ulPct] = [grown(dl ?? 0, this.growth), grown(ul ?? 0, this.growth)];
      return { at, until, stepMs, dlPct, ulPct, loadPct: Math.max(dlPct, ulPct), metrics: metrics ?? undefined };
    });
  }

  /** The median wait, for each import apart: a file of quarter hours may lie beside reports of every few seconds. */
  private stepsOf(samples: readonly StoredSample[]): Map<number, number> {
    const sources = new Map<number, { latest: number; waits: number[] }>();
    for (const [at, , , , importId] of samples) {
      const source = sources.get(importId);
      source?.waits.push(at - source.latest);
      if (source) source.latest = at;
      else sources.set(importId, { latest: at, waits: [] });
    }
    const steps = new Map<number, number>();
    for (const [importId, { waits }] of sources) {
      const median = Float64Array.from(waits).sort()[(waits.length - 1) >> 1];
      const known = this.stepByImport.get(importId);
      if (median === undefined || (known !== undefined && waits.length < ENOUGH_WAITS)) continue;
      steps.set(importId, median);
      if (known === undefined) this.stepByImport.set(importId, median);
    }
    return steps;
  }
}
