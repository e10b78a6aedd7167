import { SECOND_MS } from '@/lib/time';
import type { Direction } from '@/server/filters';
import type { TokenVerdict } from '../schemas/facts';
import type { IssuedTokens, PolicyFlow, TokenKey } from '../state/model';
import type { UserPlane } from '../state/user-plane';

/** Key, direction, flow, expiry and binding, and then their signature. */
const TOKEN = /^((\d{1,9})\.([ud])\.([\da-z]{1,11})\.([\da-z]{1,11})\.([\w-]+))\.([\w-]+)$/;
/** 132 bits in base64url. */
const MAC_LENGTH = 22;

/** The key before it still verifies, so that tokens in use outlive one rotation, unless it is revoked. */
export function rotateKey(plane: UserPlane, revoke: boolean): TokenKey {
  const [current] = plane.core.keys;
  const key = { id: (current?.id ?? 0) + 1, secret: plane.crypto.newKey(), since: plane.network.now };
  plane.core = { ...plane.core, keys: current && !revoke ? [key, current] : [key] };
  return key;
}

/** Only these facts are stored. The tokens follow from them and the key. */
export function issueTokens(plane: UserPlane, reflective: boolean): IssuedTokens {
  const key = plane.core.keys[0] ?? rotateKey(plane, false);
  const expiresAt = plane.network.now + plane.rules.settings.tokenLifetimeSeconds * SECOND_MS;
  return { keyId: key.id, expiresAt, downlinkShut: reflective };
}

/** Undefined for a flow without tokens, and once their key is gone. */
export function tokenOf(plane: UserPlane, session: string, flow: PolicyFlow, direction: Direction): string | undefined {
  const key = plane.core.keys.find(({ id }) => id === flow.tokens?.keyId);
  if (!key || !flow.tokens) return undefined;
  const numbers = [flow.serial, flow.tokens.expiresAt].map((number) => number.toString(36));
  const claims = [key.id, direction[0], ...numbers, bindingOf(plane, key, session, flow)].join('.');
  return `${claims}.${mac(plane, key, claims)}`;
}

export interface TokenCheck {
  readonly verdict: TokenVerdict;
  readonly flow?: PolicyFlow;
}

/** A foreign token is a true one, but of another session, flow, policy or direction. */
export function checkToken(
  plane: UserPlane,
  session: string,
  token: string,
  direction: Direction,
  now: number,
): TokenCheck {
  const [, claims = '', keyId, side, serial = '', expiry = '', binding = '', signature = ''] = TOKEN.exec(token) ?? [];
  const { keys } = plane.core;
  const key = keys.find(({ id }) => id === Number(keyId));
  if (!key) return { verdict: Number(keyId) > 0 && Number(keyId) < (keys[0]?.id ?? 0) ? 'RETIRED_KEY' : 'FORGED' };
  if (!isSame(signature, mac(plane, key, claims))) return { verdict: 'FORGED' };
  if (parseInt(expiry, 36) <= now) return { verdict: 'EXPIRED' };
  const flow = plane.of(session).flows.find((each) => each.serial === parseInt(serial, 36));
  const isOwn = flow && side === direction[0] && isSame(binding, bindingOf(plane, key, session, flow));
  return isOwn ? { verdict: 'VALID', flow } : { verdict: 'FOREIGN' };
}

/** A digest, because ids may hold an IMSI and a token travels in the clear. */
function bindingOf(plane: UserPlane, key: TokenKey, session: string, { id, policy }: PolicyFlow): string {
  return mac(plane, key, JSON.stringify([session, id, policy]));
}

function mac({ crypto }: UserPlane, { secret }: TokenKey, text: string): string {
  return crypto.hmac(secret, text).slice(0, MAC_LENGTH);
}

/** It takes as long wherever they differ. */
function isSame(given: string, expected: string): boolean {
  let difference = given.length ^ expected.length;
  for (let at = 0; at < expected.length; at += 1) difference |= given.charCodeAt(at) ^ expected.charCodeAt(at);
  return difference === 0;
}
