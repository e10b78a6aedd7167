import { randomUUID } from 'node:crypto';
import { writeFile, type FileHandle } from 'node:fs/promises';
import { InputError } from '@/lib/input-error';
import { MINUTE_MS } from '@/lib/time';
import { codeOf } from '@/server/db/embedded/errors';
import { openScratchFile } from '@/server/files/bytes';
import { UnavailableError } from '@/server/runtime';
import type { CaptureJob, CaptureJobs, CaptureRequest } from '@/server/services/captures/port';
import type { Basics } from '@/server/services/context';
import { ConflictError } from '@/server/services/errors';
import { MOST_JOBS, RunQueue, type Turn } from '@/server/simulator/jobs/queue';
import { runInThread } from '@/server/simulator/jobs/run-in-thread';
import type { CaptureOutcome, CaptureTask } from './capture.worker';

const TIME_LIMIT_MS = 10 * MINUTE_MS;

type Surroundings = Pick<Basics, 'logger' | 'pulses'>;

export function openCaptureJobs(surroundings: Surroundings): CaptureJobs {
  return new ThreadedCaptures(surroundings);
}

class ThreadedCaptures extends RunQueue implements CaptureJobs {
  private readonly held = new Map<string, CaptureJob>();
  private arriving = 0;
  private isStopping = false;

  constructor(private readonly surroundings: Surroundings) {
    super((error) => surroundings.logger.error({ err: error }, 'A capture could not be read'));
  }

  async start(request: CaptureRequest): Promise<CaptureJob> {
    if (this.held.size + this.arriving >= MOST_JOBS) {
      throw new UnavailableError(`Headroom has ${MOST_JOBS} captures in hand already. Try again shortly.`);
    }
    this.arriving += 1;
    const file = await receive(request.bytes).finally(() => (this.arriving -= 1));
    if (this.isStopping) {
      await file.close();
      throw new UnavailableError();
    }

    const id = randomUUID();
    let fault: string | undefined;
    const work = async (turn: Turn): Promise<void> => {
      const outcome = await this.read({ fd: file.fd, settings: request.settings }, turn);
      turn.signal.throwIfAborted();
      if ('report' in outcome) return request.keep(id, outcome.report);
      fault = `${request.name}: ${outcome.fault}`;
      throw new ConflictError(fault);
    };
    const done = new Promise<void>((resolve) => this.enqueue(id, work, resolve));
    const job = { id, name: request.name, ended: done.then(() => this.release(id, file)).then(() => fault) };
    this.held.set(id, job);
    this.surroundings.pulses.touch('captures');
    return job;
  }

  underWay(): CaptureJob[] {
    return [...this.held.values()];
  }

  override async stop(): Promise<void> {
    this.isStopping = true;
    await Promise.all([super.stop(), ...this.underWay().map(({ ended }) => ended)]);
  }

  private read(data: CaptureTask, { signal, onProgress }: Turn): Promise<CaptureOutcome> {
    return runInThread('packets/jobs/capture', {
      data,
      signal,
      timeLimitMs: TIME_LIMIT_MS,
      onProgress: (share) => {
        onProgress(share);
        this.surroundings.pulses.touch('captures');
      },
    });
  }

  private async release(id: string, file: FileHandle): Promise<void> {
    const { logger, pulses } = this.surroundings;
    await file.close().catch((error: unknown) => logger.warn({ err: error }, 'A capture could not be closed'));
    this.held.delete(id);
    pulses.touch('captures');
  }
}

/** Into a file with no name, so that not even a crash leaves subscribers' traffic on the disk. */
async function receive(bytes: AsyncIterable<Uint8Array>): Promise<FileHandle> {
  const file = await openScratchFile();
  try {
    await writeFile(file, bytes);
    return file;
  } catch (error) {
    await file.close();
    if (codeOf(error) === 'ECONNRESET') throw new InputError('The upload was cut off.');
    throw codeOf(error) === 'ENOSPC' ? new UnavailableError("The server's temporary folder is full.") : error;
  }
}
