import { needsTick } from '@/server/flows';
import { repeat } from './repeat';
import type { Runtime } from './runtime';

const TICK_EVERY_MS = 500;

/** Lets the engine's time pass between commands. The result stops it. */
export function startTicking(runtime: Runtime): () => Promise<void> {
  return repeat(TICK_EVERY_MS, async () => {
    try {
      if (await runtime.read((_, plane) => needsTick(plane, runtime.now()))) await runtime.submit([{ op: 'tick' }]);
    } catch {
      // The runtime reports its own outages, and the next tick makes up for a lost one.
    }
  });
}
