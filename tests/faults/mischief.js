// Loaded into a server ahead of its own code, so that a test can stall it, or set its clock back, by a signal.
import { isMainThread } from 'node:worker_threads';

/** Twice the lease. */
const STALL_MS = 8_000;
const STEP_MS = 3_600_000;

if (isMainThread) {
  process.on('SIGWINCH', () => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, STALL_MS);
    console.log('The stall is over');
  });

  process.on('SIGUSR2', () => {
    const { now } = Date;
    Date.now = () => now() - STEP_MS;
    globalThis.Date = new Proxy(Date, {
      construct: (Real, given, target) => Reflect.construct(Real, given.length > 0 ? given : [Date.now()], target),
    });
    console.log('The clock is back');
  });
}
