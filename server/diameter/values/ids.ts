import type { z } from 'zod';
import { idSchema } from '@/server/engine';
import type { Peer } from '../base/peer';
import { avp, type AvpKind } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';

/** Text from a peer is stored, so it gets the checks that text from any other caller does. */
export function checked(kind: AvpKind<string, string>, value: string, schema: z.ZodType<string> = idSchema): string {
  const { success, data, error } = schema.safeParse(value.replace(/\0+$/, ''));
  if (success) return data;
  throw new DiameterError(
    RESULT.invalidAvpValue,
    `${kind.name} is refused: ${error.issues[0]?.message ?? ''}.`,
    avp(kind, value),
  );
}

export function requireText(avps: Avps, kind: AvpKind<string, string>): string {
  return checked(kind, avps.require(kind));
}

/** Who sent a request, and through which of our peers. */
export interface Origin {
  readonly host: string;
  readonly realm: string;
  readonly via: string;
}

export function readOrigin(avps: Avps, via: { readonly originHost: string }): Origin {
  return { host: requireText(avps, AVP.originHost), realm: requireText(avps, AVP.originRealm), via: via.originHost };
}

/** RFC 6733 8.16: 0 says nothing of restarts. */
export function stateIdOf(avps: Avps, from: Peer): number | undefined {
  const isDirect = avps.get(AVP.originHost)?.toLowerCase() === from.originHost;
  const stateId = avps.get(AVP.originStateId) ?? (isDirect ? from.capabilities?.originStateId : undefined);
  return stateId === 0 ? undefined : stateId;
}
