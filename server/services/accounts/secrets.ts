import { createHash, randomBytes } from 'node:crypto';

export function newId(): string {
  return randomBytes(12).toString('base64url');
}

/** For links and tokens. Hexadecimal, so that a double click selects all of it. */
export function newSecret(): string {
  return randomBytes(32).toString('hex');
}

/** Secrets are stored and compared as this, so neither a backup nor a comparison's timing gives one away. */
export function digestOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
