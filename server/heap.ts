import { setFlagsFromString } from 'node:v8';

/** Keeps a large heap close to what is live. */
export function limitHeapGrowth(): void {
  // Left alone, V8 lets it reach four times that before it collects.
  setFlagsFromString('--heap-growing-percent=40');
  // Objects that are made straight in the old space take fresh pages, and leave the gaps in the others unused.
  setFlagsFromString('--no-allocation-site-pretenuring');
}
