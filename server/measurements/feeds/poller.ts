import { SECOND_MS } from '@/lib/time';
import { formatCount, plural } from '@/lib/units';
import type { Load } from '@/server/engine';
import { isDatabaseOutage, repeat, UnavailableError } from '@/server/runtime';
import { HEADROOM_ITSELF } from '@/server/services/access';
import type { Basics } from '@/server/services/context';
import { discoverCells, offerMeasurements } from '@/server/services/measurements/intake';
import { MOST_CELLS_TO_DISCOVER, type FeedProgress } from '@/server/services/schemas/feeds';
import { FeedError } from './prometheus';
import { readFeed, type Reading } from './read-feed';
import { Sampler } from './sampler';
import type { Feed } from './stored';

/** The engine waits while cells are stored, so they are stored a few at a time. */
const CELLS_PER_CHANGE = 250;

/** Polls one feed, at its own pace, so that a dead server holds up nothing else. */
export class Poller {
  /** It does not wait for a request that is under way. */
  readonly stop: () => Promise<void>;
  private readonly sampler: Sampler;

  constructor(
    private readonly basics: Basics,
    public feed: Feed,
  ) {
    this.sampler = new Sampler(feed.settings);
    this.stop = repeat(feed.settings.intervalSeconds * SECOND_MS, (stopping) =>
      this.poll(stopping).catch((error: unknown) => {
        // The runtime reports its own outages.
        if (error instanceof UnavailableError || isDatabaseOutage(error)) return;
        basics.logger.error({ err: error, feed: feed.name }, 'Could not poll a feed');
      }),
    );
  }

  private async poll(signal: AbortSignal): Promise<void> {
    const { runtime, silentAfterMs, logger } = this.basics;
    const { name, settings, secret, failures } = this.feed;
    const now = await runtime.read(() => runtime.now());
    const polledAt = new Date(now).toISOString();
    try {
      const answer = await readFeed({ url: settings.url, secret, signal }, settings, {
        now,
        lookBackMs: silentAfterMs,
      });
      const problems = [...answer.problems, ...(await this.discover(answer.readings, signal))];
      await this.note(0, { polledAt, problems, ...(await this.offer(answer.readings, now)) });
    } catch (error) {
      if (!(error instanceof FeedError)) throw error;
      if (signal.aborted) return;
      if (failures === 0) logger.warn({ feed: name }, `A feed is failing. ${error.message}`);
      await this.note(failures + 1, { polledAt, problems: [], lastError: { at: polledAt, message: error.message } });
    }
  }

  /** Gives the problem, if there are too many. */
  private async discover(readings: readonly Reading[], signal: AbortSignal): Promise<string[]> {
    const { runtime } = this.basics;
    if (!this.feed.settings.discover) return [];
    const { unknown, room } = await runtime.read(({ cells }) => ({
      unknown: readings.map(({ cell }) => cell).filter((cell) => !cells.has(cell)),
      room: Math.max(0, MOST_CELLS_TO_DISCOVER - cells.size),
    }));
    const actor = { ...HEADROOM_ITSELF, name: `Feed ${this.feed.name}` };
    const admitted = unknown.slice(0, room);
    for (let start = 0; start < admitted.length && !signal.aborted; start += CELLS_PER_CHANGE) {
      await discoverCells({ runtime, actor }, admitted.slice(start, start + CELLS_PER_CHANGE));
    }
    if (unknown.length <= room) return [];
    const limit = formatCount(MOST_CELLS_TO_DISCOVER);
    return [
      `${plural(unknown.length - room, 'new cell was', 'new cells were')} not added: feeds stop adding at ${limit}.`,
    ];
  }

  private async offer(readings: readonly Reading[], now: number): Promise<Pick<FeedProgress, 'cells' | 'measuredAt'>> {
    const { cells, sampling } = await this.basics.runtime.read((network) => {
      const ours = readings.filter(({ cell }) => network.cells.has(cell));
      const lastLoadOf = (cell: string): Load | null | undefined => network.cells.get(cell)?.congestion.load;
      return { cells: ours.length, sampling: this.sampler.sample(ours, now, lastLoadOf) };
    });
    await offerMeasurements(this.basics, sampling.samples);
    sampling.commit();
    const { measuredAt } = this.feed.progress;
    const newest = sampling.samples.reduce(
      (latest, { at }) => Math.max(latest, at),
      measuredAt ? Date.parse(measuredAt) : 0,
    );
    return { cells, measuredAt: newest > 0 ? new Date(newest).toISOString() : null };
  }

  private async note(failures: number, news: Partial<FeedProgress>): Promise<void> {
    const progress = { ...this.feed.progress, ...news };
    this.feed = { ...this.feed, failures, progress };
    await this.basics.db.feed.updateMany({ where: { name: this.feed.name }, data: { failures, progress } });
    this.basics.pulses.touch('sources');
  }
}
