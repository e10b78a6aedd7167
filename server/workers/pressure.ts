import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

// Lets a thread's long work give way to commands. Lowering its priority would not reach the work that it gives Postgres.

const KEY = 'headroom.pressure';
const WINDOW_MS = 250;
/** Of the time. A writer that spends more of it on commits is under pressure. */
const BUSY_SHARE = 0.25;
const LASTS_MS = 1_000;
const SHORTEST_STINT_MS = 10;
const LONGEST_REST_MS = 500;
const REST_PER_WORK = 4;

/** Its one number is the time until which the pressure lasts. */
type Gauge = BigInt64Array;

/** Unlike `performance.now()`, the same in every thread. */
const machineMs = (): number => Number(process.hrtime.bigint() / 1_000_000n);

/** For the main thread, before it starts any worker that asks. Give the result the duration of each commit. */
export function gaugePressure(now = machineMs): (commitMs: number) => void {
  const gauge: Gauge = new BigInt64Array(new SharedArrayBuffer(BigInt64Array.BYTES_PER_ELEMENT));
  setEnvironmentData(KEY, gauge);
  let [since, busyMs] = [now(), 0];
  return (commitMs) => {
    busyMs += commitMs;
    const at = now();
    if (at - since < WINDOW_MS) return;
    if (busyMs > BUSY_SHARE * (at - since)) Atomics.store(gauge, 0, BigInt(at + LASTS_MS));
    [since, busyMs] = [at, 0];
  };
}

function block(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** For a worker. Call the result between steps: under pressure it stops the thread for four fifths of the time. */
export function pacedByPressure(now = machineMs, rest = block): () => void {
  const gauge = getEnvironmentData(KEY) as Gauge | undefined;
  let since = now();
  return () => {
    const at = now();
    if (!gauge || at - since < SHORTEST_STINT_MS) return;
    if (at < Atomics.load(gauge, 0)) rest(Math.min(LONGEST_REST_MS, REST_PER_WORK * (at - since)));
    since = now();
  };
}
