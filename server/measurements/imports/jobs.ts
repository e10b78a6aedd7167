import { InputError } from '@/lib/input-error';
import type { Prisma } from '@/server/db/generated/client';
import { isDatabaseOutage } from '@/server/runtime';
import type { Basics } from '@/server/services/context';
import type { ImportJob, ImportRequest } from '@/server/services/measurements/imports-port';
import { printable, readingOf, type Reading } from '@/server/services/schemas/imports';
import { giveUp, settle } from './aftermath';
import type { Queue } from './queue';
import { storeInThread, surveyInThread } from './thread';
import type { Copy } from './uploads';
import { noteWatched } from './watcher';

/** Of the time of an import that has had no preview. */
const SURVEY_SHARE = 0.25;

interface Job extends ImportJob {
  progress: number | undefined;
  ended: Promise<void>;
}

/** The imports that are waiting or running. */
export class Jobs {
  private readonly jobs = new Map<number, Job>();
  private stopping = false;

  constructor(
    private readonly basics: Basics,
    private readonly queue: Queue,
    private readonly databaseUrl: string,
  ) {}

  find(id: number): ImportJob | undefined {
    return this.jobs.get(id);
  }

  async start(copy: Copy, request: ImportRequest): Promise<ImportJob> {
    const { db, logger, pulses } = this.basics;
    const cancelling = new AbortController();
    const job: Job = { id: 0, progress: undefined, ended: Promise.resolve(), cancel: () => cancelling.abort() };
    try {
      await db.$transaction(async (tx) => {
        const data = { name: copy.name, origin: request.origin, author: request.actor.name, state: 'running' };
        const { id } = await tx.fileImport.create({ data, select: { id: true } });
        if (copy.watched) await noteWatched(tx, copy.watched, { state: 'taken', importId: id });
        // Before the commit, or the row could be taken for that of an interrupted import.
        this.jobs.set(id, Object.assign(job, { id }));
      });
    } catch (error) {
      this.jobs.delete(job.id);
      await copy.discard();
      throw error;
    }
    if (this.stopping) job.cancel();
    job.ended = this.carryOut(job, copy, request, cancelling.signal)
      .finally(() => copy.discard())
      .catch((error: unknown) => logger.warn({ err: error }, 'An import will be finished later'))
      .finally(() => {
        this.jobs.delete(job.id);
        pulses.touch('sources', 'samples');
      });
    pulses.touch('sources');
    return job;
  }

  async stop(): Promise<void> {
    this.stopping = true;
    for (const job of this.jobs.values()) job.cancel();
    await Promise.all([...this.jobs.values()].map((job) => job.ended));
  }

  private async carryOut(job: Job, copy: Copy, request: ImportRequest, signal: AbortSignal): Promise<void> {
    try {
      await this.queue.run(signal, () => this.store(job, copy, request, signal));
    } catch (error) {
      await this.noteFailure(job.id, error, signal.aborted);
    }
    // Even so: a cancel may have come just after the commit.
    await settle({ ...this.basics, actor: request.actor }, job.id);
  }

  private async store(
    job: Job,
    copy: Copy,
    { actor, mapping = {} }: ImportRequest,
    signal: AbortSignal,
  ): Promise<void> {
    const { db, pulses } = this.basics;
    const { file } = copy;
    const advance = (progress: number): void => {
      job.progress = progress;
      pulses.touch('sources');
    };
    advance(0);
    const surveyed = copy.understanding ? 0 : SURVEY_SHARE;
    const task = { file, given: mapping, fingerprint: undefined };
    const { survey, savedFrom } =
      copy.understanding ??
      (await surveyInThread(db, task, { signal, onProgress: (share) => advance(share * surveyed) }));

    const reading = storable(readingOf(survey, savedFrom));
    await db.fileImport.update({ where: { id: job.id }, data: { reading }, select: { id: true } });
    if (survey.questions.length > 0) throw new InputError(survey.questions.map(({ cause }) => cause).join(' '));

    await storeInThread(
      { id: job.id, file, mapping: survey.mapping, actor, databaseUrl: this.databaseUrl },
      { signal, onProgress: (share) => advance(surveyed + share * (1 - surveyed)) },
    );
  }

  private async noteFailure(id: number, error: unknown, cancelled: boolean): Promise<void> {
    const { db, logger } = this.basics;
    const end = async (state: string, message?: string): Promise<void> => {
      await db.fileImport.updateMany({ where: { id, state: 'running' }, data: { state, message } });
    };
    if (this.stopping || isDatabaseOutage(error)) return giveUp(db, id);
    if (cancelled) return end('cancelled');
    if (error instanceof InputError) return end('refused', printable(error.message));
    logger.error({ err: error }, 'An import failed');
    return end('failed', "The import could not be finished, and nothing was stored. The server's log has the details.");
  }
}

/** It quotes the file, which may hold anything. */
function storable(reading: Reading): Prisma.InputJsonValue {
  const json = JSON.stringify(reading, (_key, value: unknown) =>
    typeof value === 'string' ? printable(value) : value,
  );
  return JSON.parse(json) as Prisma.InputJsonValue;
}
