import { InputError } from '@/lib/input-error';
import { formatDuration, SECOND_MS } from '@/lib/time';
import type { Transaction } from '@/server/db/client';
import { toJson } from '@/server/db/json';
import { takingTurns } from '@/server/runtime';
import { audit } from '@/server/services/audit';
import type { Basics } from '@/server/services/context';
import { ConflictError, NotFoundError } from '@/server/services/errors';
import type { Feeds } from '@/server/services/measurements/feeds-port';
import {
  feedSettingsSchema,
  type FeedInput,
  type FeedSettings,
  type FeedStatus,
  type FeedTrial,
} from '@/server/services/schemas/feeds';
import { hasRole, type Actor } from '@/server/services/schemas/roles';
import { Poller } from './poller';
import { describeRemoval, describeSave, feedIn, secretFor, statusOf, UNPOLLED, type Feed } from './stored';
import { tryFeed } from './trial';

export async function openFeeds(basics: Basics): Promise<Feeds> {
  return new PolledFeeds(basics, (await basics.db.feed.findMany()).map(feedIn));
}

/** The feeds, with a poller for each. */
class PolledFeeds implements Feeds {
  private readonly pollers = new Map<string, Poller>();
  private readonly inTurn = takingTurns();
  private readonly stopping = new AbortController();

  constructor(
    private readonly basics: Basics,
    feeds: readonly Feed[],
  ) {
    for (const feed of feeds) this.employ(feed);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.inTurn(() => Promise.all([...this.pollers.values()].map((poller) => poller.stop())));
  }

  async list(actor: Actor): Promise<FeedStatus[]> {
    const rows = await this.basics.db.feed.findMany({ orderBy: { name: 'asc' } });
    const feeds = rows.map((row) => this.statusOf(feedIn(row)));
    return hasRole(actor, 'administrator') ? feeds : feeds.map((feed) => ({ ...feed, settings: null }));
  }

  async save(actor: Actor, name: string, input: FeedInput, { mustBeNew = false } = {}): Promise<FeedStatus> {
    const settings = this.settingsIn(input);
    const saved = await this.change(name, async (tx, before) => {
      if (before && mustBeNew) throw InputError.of([{ field: 'name', message: 'is taken by another feed' }]);
      const secret = secretFor(input, before);
      const after = { name, failures: 0, progress: UNPOLLED, ...before, settings, secret };
      const row = { ...after, settings: toJson(settings) };
      await tx.feed.upsert({ where: { name }, create: row, update: row });
      await audit(tx, actor, describeSave(before, after));
      return after;
    });
    return this.statusOf(saved);
  }

  async remove(actor: Actor, name: string): Promise<void> {
    await this.change(name, async (tx, before) => {
      if (!before) throw new NotFoundError(`There is no feed named "${name}".`);
      await tx.feed.delete({ where: { name } });
      await audit(tx, actor, describeRemoval(before));
      return undefined;
    });
  }

  async trial(name: string | undefined, input: FeedInput): Promise<FeedTrial> {
    const settings = this.settingsIn(input);
    const secret = secretFor(input, name === undefined ? undefined : await findFeed(this.basics.db, name));
    return tryFeed(this.basics, { url: settings.url, secret, signal: this.stopping.signal }, settings);
  }

  private settingsIn(input: FeedInput): FeedSettings {
    const { kind, silentAfterMs } = this.basics;
    if (kind !== 'real') throw new ConflictError('This network is simulated, so it takes no feeds.');
    const silence = formatDuration(silentAfterMs);
    const message = `must be shorter than the ${silence} after which a cell is silent. The server's --silent-after sets that`;
    const tooLong = (['periodSeconds', 'intervalSeconds'] as const).filter(
      (field) => input[field] * SECOND_MS >= silentAfterMs,
    );
    if (tooLong.length > 0) throw InputError.of(tooLong.map((field) => ({ field, message })));
    return feedSettingsSchema.strip().parse(input);
  }

  /** The poller stands down meanwhile, so that nothing more goes to an old address. */
  private change<After extends Feed | undefined>(
    name: string,
    write: (tx: Transaction, before: Feed | undefined) => Promise<After>,
  ): Promise<After> {
    return this.inTurn(async () => {
      const poller = this.pollers.get(name);
      this.pollers.delete(name);
      await poller?.stop();
      let standing = poller?.feed;
      try {
        return (standing = await this.basics.db.$transaction(async (tx) => write(tx, await findFeed(tx, name))));
      } finally {
        if (standing) this.employ(standing);
        this.basics.pulses.touch('sources');
      }
    });
  }

  private employ(feed: Feed): void {
    if (!this.stopping.signal.aborted) this.pollers.set(feed.name, new Poller(this.basics, feed));
  }

  private statusOf(feed: Feed): FeedStatus {
    return statusOf(feed, { now: this.basics.runtime.now(), silentAfterMs: this.basics.silentAfterMs });
  }
}

async function findFeed(tx: Transaction, name: string): Promise<Feed | undefined> {
  const row = await tx.feed.findUnique({ where: { name } });
  return row ? feedIn(row) : undefined;
}
