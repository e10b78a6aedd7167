import { createHash } from 'node:crypto';
import { InputError } from '@/lib/input-error';
import { isGbr } from '@/server/engine';
import type { Contender } from '../schemas/lab';

/** Letters only, so that no run of digits in a link can be taken for an IMSI. */
export function runIdOf(...inputs: unknown[]): string {
  const digest = createHash('sha256').update(JSON.stringify(inputs)).digest();
  return String.fromCharCode(...digest.subarray(0, 16).map((byte) => 'a'.charCodeAt(0) + (byte % 26)));
}

export function requirePlayable({ label, policy }: Contender): void {
  if (!policy.qci.every(isGbr)) return;
  throw new InputError(`${label} has no non-GBR QCI, so nobody could attach. Add one to try it.`);
}
