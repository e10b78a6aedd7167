import { avp, optional, type AvpList } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { AVP, VENDOR } from '../codec/dictionary';
import { DiameterError, type Outcome } from '../codec/errors';
import { encodeMessage, FLAG, type Header, type Message } from '../codec/message';

export interface Identity {
  readonly originHost: string;
  readonly originRealm: string;
  /** Rises only when this node has lost its sessions. */
  readonly originStateId: number;
}

/** What is particular to an answer. Session-Id, our origin, the result and Proxy-Info are added to it. */
export interface Answer {
  readonly outcome: Outcome;
  readonly avps?: AvpList;
}

export function answerTo({ outcome, message, failedAvp }: DiameterError, avps: AvpList = []): Answer {
  return {
    outcome,
    avps: [...avps, avp(AVP.errorMessage, message), optional(AVP.failedAvp, failedAvp && [failedAvp])],
  };
}

/** `received` is undefined where the request's AVPs could not be read. */
export function encodeAnswer(
  request: Header,
  received: Avps | undefined,
  identity: Identity,
  { outcome, avps = [] }: Answer,
): Buffer {
  const { command, application, hopByHop, endToEnd } = request;
  // RFC 6733 7.1.3: the E bit goes with protocol errors alone.
  const isProtocolError = typeof outcome === 'number' && outcome >= 3_000 && outcome < 4_000;
  const flags = (request.flags & FLAG.proxiable) | (isProtocolError ? FLAG.error : 0);
  const proxyInfo = received?.has(AVP.proxyInfo) ? received.copy(({ code }) => code === AVP.proxyInfo.code) : [];
  return encodeMessage({ flags, command, application, hopByHop, endToEnd }, [
    optional(
      AVP.sessionId,
      leniently(() => received?.get(AVP.sessionId)),
    ),
    typeof outcome === 'number'
      ? avp(AVP.resultCode, outcome)
      : avp(AVP.experimentalResult, [
          avp(AVP.vendorId, VENDOR.threeGpp),
          avp(AVP.experimentalResultCode, outcome.experimental),
        ]),
    avp(AVP.originHost, identity.originHost),
    avp(AVP.originRealm, identity.originRealm),
    ...avps,
    ...proxyInfo,
  ]);
}

/** Undefined for an answer that gives no readable result. */
export function outcomeOf({ avps }: Message): Outcome | undefined {
  return leniently(() => {
    const experimental = avps.get(AVP.experimentalResult)?.get(AVP.experimentalResultCode);
    return avps.get(AVP.resultCode) ?? (experimental === undefined ? undefined : { experimental });
  });
}

/** For reading where a faulty AVP is no worse than a missing one. */
export function leniently<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof DiameterError) return undefined;
    throw error;
  }
}
