import { setFlagsFromString } from 'node:v8';

/** Left alone, V8 lets a large heap reach four times what is live before it collects. */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=70');
}
