import type { Avp } from './avp';

/** RFC 6733 7.1, and RFC 4006 for an unknown user. */
export const RESULT = {
  success: 2001,
  commandUnsupported: 3001,
  unableToDeliver: 3002,
  realmNotServed: 3003,
  tooBusy: 3004,
  loopDetected: 3005,
  redirect: 3006,
  applicationUnsupported: 3007,
  invalidHeaderBits: 3008,
  unknownPeer: 3010,
  unknownSession: 5002,
  authorizationRejected: 5003,
  invalidAvpValue: 5004,
  missingAvp: 5005,
  noCommonApplication: 5010,
  unsupportedVersion: 5011,
  unableToComply: 5012,
  invalidAvpLength: 5014,
  invalidMessageLength: 5015,
  userUnknown: 5030,
} as const;

/** A Result-Code, or one of 3GPP's own, which travel in Experimental-Result and may share its numbers. */
export type Outcome = number | { readonly experimental: number };

export function isSuccess(outcome: Outcome | undefined): boolean {
  return Math.floor((typeof outcome === 'object' ? outcome.experimental : (outcome ?? 0)) / 1_000) === 2;
}

/** Thrown while a request is read or served, it becomes the answer. */
export class DiameterError extends Error {
  override readonly name = 'DiameterError';

  constructor(
    readonly outcome: Outcome,
    message: string,
    readonly failedAvp?: Avp,
  ) {
    super(message);
  }
}
