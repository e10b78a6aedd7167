import { SECOND_MS } from '@/lib/time';
import { repeat } from '@/server/runtime';
import { HEADROOM_ITSELF } from '@/server/services/access';
import type { Basics } from '@/server/services/context';
import { ConflictError } from '@/server/services/errors';
import type { Imports } from '@/server/services/measurements/imports-port';
import { gaugePressure } from '@/server/workers/pressure';
import { giveUp, purge, settle } from './aftermath';
import { Jobs } from './jobs';
import { Queue } from './queue';
import { Uploads } from './uploads';
import { Watcher, type WatchOptions } from './watcher';

const TIDY_EVERY_MS = 15 * SECOND_MS;
const SLOWEST_POLL_MS = 5 * SECOND_MS;

export interface ImportOptions {
  readonly databaseUrl: string;
  readonly watch: WatchOptions | undefined;
}

/** Every way in leads here: a private copy, then one file at a time through a worker thread. */
export async function openImports(basics: Basics, { databaseUrl, watch }: ImportOptions): Promise<Imports> {
  const { db, logger, pulses, retentionMs } = basics;
  const noteCommit = gaugePressure();
  basics.runtime.on('commit', ({ durationMs }) => noteCommit(durationMs));
  const closing = new AbortController();
  const queue = new Queue();
  const uploads = await Uploads.open({ ...basics, queue });
  const jobs = new Jobs(basics, queue, databaseUrl);

  const start: Imports['start'] = async (upload, request) => {
    const copy = uploads.claim(upload.id);
    if (!copy) throw new ConflictError('This file is being imported already.');
    return jobs.start(copy, request);
  };

  // In the queue, or an import could leave out samples as already stored just before they are deleted.
  const purgeInTurn = async (id: number): Promise<void> => {
    await queue.run(closing.signal, () => purge(db, id, closing.signal));
    pulses.touch('sources', 'samples');
  };

  /** Finishes what a crash or an outage left half done, and expires old imports. */
  const tidy = async (): Promise<void> => {
    await uploads.discardUnseen();
    const expired = { createdAt: { lt: new Date(Date.now() - retentionMs) } };
    const where = { OR: [{ state: { in: ['running', 'stored', 'removing'] } }, expired] };
    for (const { id, state } of await db.fileImport.findMany({ where, select: { id: true, state: true } })) {
      if (jobs.find(id)) continue;
      if (state === 'running') await giveUp(db, id);
      else if (state === 'stored') await settle({ ...basics, actor: HEADROOM_ITSELF }, id);
      else await purgeInTurn(id);
      pulses.touch('sources');
    }
  };

  const keepDoing = (
    restMs: number,
    work: (stopping: AbortSignal) => Promise<void>,
    failure: string,
  ): (() => Promise<void>) =>
    repeat(restMs, (stopping) =>
      work(stopping).catch((error: unknown) => {
        if (!stopping.aborted) logger.warn({ err: error }, failure);
      }),
    );
  const loops = [keepDoing(TIDY_EVERY_MS, tidy, 'Could not tidy up after imports')];
  const watcher = watch && new Watcher(basics, uploads, start, watch);
  if (watcher) {
    const restMs = Math.min(SLOWEST_POLL_MS, watch.settleMs / 2);
    loops.push(keepDoing(restMs, (stopping) => watcher.poll(stopping), 'Could not take files from the watched folder'));
  }

  return {
    folder: watcher,
    receive: (name, bytes) => uploads.receive(name, bytes),
    upload: (id) => uploads.find(id),
    start,
    job: (id) => jobs.find(id),
    purge: purgeInTurn,
    async stop() {
      const loopsEnded = Promise.all(loops.map((stop) => stop()));
      closing.abort();
      await jobs.stop();
      await uploads.close();
      await loopsEnded;
      await queue.drained();
    },
  };
}
