import { SECOND_MS } from '@/lib/time';
import type { Load } from '@/server/engine';
import type { Measurement } from '@/server/services/measurements/intake';
import type { FeedSettings } from '@/server/services/schemas/feeds';
import type { Reading } from './read-feed';

/** The share of a period by which a source may run early or late. */
const SLACK = 0.1;

interface Memory {
  /** The load as it was last seen, and since when it has stood. */
  readonly load: string;
  readonly since: number;
  /** The time of the last sample. */
  readonly taken: number;
}

export interface Sampling {
  readonly samples: Measurement[];
  /** To be called once the engine has them, so that a poll that fails half way loses nothing. */
  commit(): void;
}

/**
 * Tells a new measurement from one that is merely read again, and gives it its time. It does no I/O.
 *
 * With a time query that is plain. Without, a load is new when it changes, and belongs to the last period that had
 * ended by then. A load that stays as it is counts again only where another cell shows the source to be alive.
 */
export class Sampler {
  private memories = new Map<string, Memory>();
  private readonly periodMs: number;

  constructor(private readonly settings: Pick<FeedSettings, 'periodSeconds' | 'timeQuery'>) {
    this.periodMs = settings.periodSeconds * SECOND_MS;
  }

  /** `lastLoadOf` gives what the engine last acted on. It stands in for what a restart forgot. */
  sample(readings: readonly Reading[], now: number, lastLoadOf: (cell: string) => Load | null | undefined): Sampling {
    const known = readings.map((reading) => ({
      reading,
      before: this.memories.get(reading.cell) ?? recall(lastLoadOf(reading.cell)),
    }));
    const aliveAt = known.reduce((latest, { before }) => Math.max(latest, before?.taken ?? 0), 0);
    const memories = new Map<string, Memory>();
    const samples = known.flatMap(({ reading, before }) => {
      const after = this.settings.timeQuery
        ? this.byTime(reading, before)
        : this.byChange(reading, before, now, aliveAt);
      memories.set(reading.cell, after);
      const { dlPct, ulPct, ...metrics } = reading.values;
      const sample = {
        cell: reading.cell,
        at: after.taken,
        dlPct,
        ulPct,
        ...(Object.keys(metrics).length > 0 && { metrics }),
      };
      return after.taken === before?.taken ? [] : [sample];
    });
    return { samples, commit: () => void (this.memories = memories) };
  }

  /** The period still sets the pace, in case the query gives the time of a scrape. */
  private byTime({ at, values }: Reading, before: Memory | undefined): Memory {
    if (before && at - before.taken < (1 - SLACK) * this.periodMs) return before;
    return { load: fingerprint(values), since: at, taken: at };
  }

  private byChange({ at, values }: Reading, before: Memory | undefined, now: number, aliveAt: number): Memory {
    const load = fingerprint(values);
    const standing = (since: number): Memory => ({
      load,
      since,
      taken: Math.max(this.periodEnd(since), before?.taken ?? 0),
    });
    if (load !== before?.load) return standing(at);

    const periods = Math.floor((now - before.since) / this.periodMs - SLACK);
    const dueAt = before.since + periods * this.periodMs;
    return periods >= 1 && this.periodEnd(dueAt) <= Math.min(aliveAt, at) ? standing(dueAt) : before;
  }

  /** Periods keep to the clock: a quarter of an hour ends at :00, :15, :30 and :45. */
  private periodEnd(at: number): number {
    return Math.floor(at / this.periodMs) * this.periodMs;
  }
}

function fingerprint({ dlPct, ulPct }: Reading['values']): string {
  return [dlPct, ulPct].join();
}

function recall(load: Load | null | undefined): Memory | undefined {
  if (load?.measuredAt === undefined) return undefined;
  const values = { ...(!load.dlModelled && { dlPct: load.dlPct }), ...(!load.ulModelled && { ulPct: load.ulPct }) };
  return { load: fingerprint(values), since: load.at, taken: load.measuredAt };
}
