import { setTimeout as sleep } from 'node:timers/promises';
import { leniently, outcomeOf } from '../base/answers';
import { NoAnswerError } from '../base/link';
import { NoRouteError, type DiameterNode } from '../base/node';
import { avp, type AvpList } from '../codec/avp';
import { APPLICATION, AVP, COMMAND } from '../codec/dictionary';
import { isSuccess, RESULT, type Outcome } from '../codec/errors';
import { readRuleReports, type RuleReports } from './endings';
import type { GxRecord } from './record';

const AUTHORIZE_ONLY = 0;
const PENDING_TRANSACTION = 4144;
const TRIES = 2;
const RETRY_MS = 500;

export type Reaction =
  | { readonly kind: 'confirmed'; readonly reports: RuleReports }
  | { readonly kind: 'refused'; readonly reports: RuleReports; readonly problem: string }
  | { readonly kind: 'unreachable'; readonly problem: string; readonly mayHaveArrived: boolean }
  | { readonly kind: 'silent' | 'unknown session'; readonly problem: string };

const NO_REPORTS: RuleReports = { active: [], inactive: [] };

/** Sends a RAR, and once more if the gateway is silent or busy. */
export async function reAuthorise(node: DiameterNode, { id, origin }: GxRecord, avps: AvpList): Promise<Reaction> {
  const request = {
    application: APPLICATION.gx,
    command: COMMAND.reAuth,
    sessionId: id,
    to: origin,
    avps: [
      avp(AVP.authApplicationId, APPLICATION.gx),
      avp(AVP.reAuthRequestType, AUTHORIZE_ONLY),
      avp(AVP.originStateId, node.identity.originStateId),
      ...avps,
    ],
  };
  let endToEnd = node.nextEndToEnd();
  for (let tries = 1, isRetransmission = false; ; tries += 1) {
    try {
      const answer = await node.request({ ...request, endToEnd, isRetransmission });
      const outcome = outcomeOf(answer);
      if (outcome === RESULT.unknownSession)
        return { kind: 'unknown session', problem: 'The gateway no longer knows the session.' };
      if (outcome === RESULT.unableToDeliver)
        return {
          kind: 'unreachable',
          problem: 'The routing agent cannot reach the gateway.',
          mayHaveArrived: isRetransmission,
        };
      const reports = leniently(() => readRuleReports(answer.avps)) ?? NO_REPORTS;
      if (isSuccess(outcome)) return { kind: 'confirmed', reports };
      if (tries >= TRIES || !isPassing(outcome))
        return {
          kind: 'refused',
          reports,
          problem: `The gateway refused it with ${codeOf(outcome) ?? 'no result code'}.`,
        };
      [endToEnd, isRetransmission] = [node.nextEndToEnd(), false];
      await sleep(RETRY_MS);
    } catch (error) {
      if (error instanceof NoRouteError)
        return { kind: 'unreachable', problem: 'The gateway is not connected.', mayHaveArrived: isRetransmission };
      if (!(error instanceof NoAnswerError)) throw error;
      if (tries >= TRIES) return { kind: 'silent', problem: 'The gateway did not answer.' };
      isRetransmission = true;
    }
  }
}

function codeOf(outcome: Outcome | undefined): number | undefined {
  return typeof outcome === 'object' ? outcome.experimental : outcome;
}

function isPassing(outcome: Outcome | undefined): boolean {
  return outcome === RESULT.tooBusy || codeOf(outcome) === PENDING_TRANSACTION;
}
