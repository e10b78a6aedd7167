// Renews the lease while the main thread is too busy to: loading a million bearers, say, or collecting garbage.
// A process that is frozen stops this thread too.
import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { Line } from './line';
import { BEAT_EVERY_MS, renewal, Stamps } from './terms';

/** A main thread that is silent for longer is not coming back. */
const LONGEST_STALL_MS = 30_000;

export interface StandInTask {
  readonly url: string;
  readonly term: number;
  readonly memory: SharedArrayBuffer;
}

const { url, term, memory } = workerData as StandInTask;
const [line, stamps] = [new Line(url), new Stamps(memory)];

for (;;) {
  if (stamps.sinceRenewalMs > 2 * BEAT_EVERY_MS && stamps.sinceMainThreadMs < LONGEST_STALL_MS) {
    const sentAt = process.hrtime.bigint();
    const renewed = await line.ask(renewal(term)).catch(() => []);
    if (renewed.length > 0) stamps.noteRenewal(sentAt);
  }
  await sleep(BEAT_EVERY_MS / 2);
}
