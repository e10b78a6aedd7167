import { createHmac, randomBytes } from 'node:crypto';
import type { TokenCrypto } from '../flows';

const KEY_BYTES = 32;

function hmac(key: string, text: string): string {
  return createHmac('sha256', key).update(text).digest('base64url');
}

export const SECRET_CRYPTO: TokenCrypto = { hmac, newKey: () => randomBytes(KEY_BYTES).toString('base64url') };

/** For scenarios and the Lab, which must give the same results each time. Its keys are no secret. */
export function repeatableCrypto(): TokenCrypto {
  let made = 0;
  return { hmac, newKey: () => hmac('repeatable', String((made += 1))) };
}
