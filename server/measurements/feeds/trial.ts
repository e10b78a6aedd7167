import { formatDuration } from '@/lib/time';
import { plural } from '@/lib/units';
import type { Basics } from '@/server/services/context';
import {
  QUANTITIES,
  QUANTITY_NAMES,
  type FeedSettings,
  type FeedTrial,
  type Unit,
} from '@/server/services/schemas/feeds';
import { FeedError, type Server } from './prometheus';
import { readFeed, type Answer, type Reading } from './read-feed';
import { Sampler } from './sampler';

const CELLS_SHOWN = 50;
const NOTHING_FOUND =
  'No cell has a load. Check the names in the query. An expression sees only samples of the last five minutes, ' +
  'unless it reaches back with last_over_time().';

/** What the first poll would find, with whatever looks wrong in it. */
export async function tryFeed(
  { runtime, silentAfterMs }: Basics,
  server: Server,
  settings: FeedSettings,
): Promise<FeedTrial> {
  const now = runtime.now();
  let answer: Answer;
  try {
    answer = await readFeed(server, settings, { now, lookBackMs: silentAfterMs });
  } catch (error) {
    if (!(error instanceof FeedError)) throw error;
    return { error: error.message, warnings: [], cells: 0, newCells: 0, sample: [] };
  }
  const { readings, problems } = answer;
  const { samples } = new Sampler(settings).sample(readings, now, () => null);
  const rows = await runtime.read(({ cells }) =>
    samples.map(({ cell, at, dlPct, ulPct, metrics }) => ({
      cell,
      isNew: !cells.has(cell),
      measuredAt: new Date(at).toISOString(),
      values: { dlPct, ulPct, ...metrics },
    })),
  );
  const old = samples.filter(({ at }) => now - at > silentAfterMs).length;
  const warnings = [...problems, ...(readings.length > 0 ? doubtsAbout(readings, settings) : [NOTHING_FOUND])];
  if (old > 0)
    warnings.push(`Older than ${formatDuration(silentAfterMs)}, and so for history only: ${plural(old, 'sample')}.`);

  const peak = ({ values: { dlPct = 0, ulPct = 0 } }: (typeof rows)[number]): number => Math.max(dlPct, ulPct);
  const sample = rows.toSorted((a, b) => peak(b) - peak(a)).slice(0, CELLS_SHOWN);
  return { error: null, warnings, cells: rows.length, newCells: rows.filter(({ isNew }) => isNew).length, sample };
}

/** Values that are possible, but unlikely in the unit that was chosen. */
function doubtsAbout(readings: readonly Reading[], { queries }: FeedSettings): string[] {
  return QUANTITIES.flatMap((quantity) => {
    const source: { query: string; unit?: Unit } | undefined = queries[quantity];
    if (!source) return [];
    const highest = readings.reduce((most, { values }) => Math.max(most, values[quantity] ?? -1), -1);
    const doubt = (text: string): string[] => [`${QUANTITY_NAMES[quantity]}: ${text}`];
    const isSmall = highest > 0 && highest <= 1;
    if (highest < 0) return doubt('no cell has a value.');
    // Packet loss is usually below 1%.
    if (isSmall && source.unit === 'percent' && quantity !== 'lossPct') {
      return doubt('no value is above 1%. It looks like a ratio, from 0 to 1.');
    }
    if (isSmall && source.unit === 'milliseconds') return doubt('no value is above 1 ms. It looks like seconds.');
    if (highest > 5_000 && source.unit === 'seconds')
      return doubt('some values are over 5 s. It looks like milliseconds.');
    return [];
  });
}
