import { leniently, outcomeOf } from '../base/answers';
import { NoAnswerError } from '../base/link';
import { NoRouteError, type DiameterNode } from '../base/node';
import type { Destination } from '../base/routing';
import type { AvpList } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP } from '../codec/dictionary';
import { RESULT } from '../codec/errors';
import { codeOf } from './extension';
import { NP_AVPS } from './reports';

export interface Reply {
  /** Undefined where no answer came. The request may still have been carried out. */
  readonly code: number | undefined;
  readonly avps?: Avps;
  readonly problem: string;
}

/** One request and its answer. A redirect is followed once, and only to a peer that is listed and connected. */
export async function exchange(node: DiameterNode, command: number, to: Destination, avps: AvpList): Promise<Reply> {
  const request = { application: APPLICATION.np, command, sessionId: node.newSessionId(), avps: [...NP_AVPS, ...avps] };
  try {
    let answer = await node.request({ ...request, to });
    if (outcomeOf(answer) === RESULT.redirect) {
      const hosts = (leniently(() => answer.avps.all(AVP.redirectHost)) ?? []).map(hostIn);
      const host = hosts.find((each) => node.findPeer(each)?.link);
      if (host === undefined)
        throw new NoRouteError(`It was redirected to ${hosts.join(', ')}, which is not connected.`);
      answer = await node.request({ ...request, to: { realm: to.realm, host: to.host ?? host, via: host } });
    }
    const code = codeOf(outcomeOf(answer) ?? RESULT.unableToComply);
    const message = leniently(() => answer.avps.get(AVP.errorMessage)) ?? '';
    return { code, avps: answer.avps, problem: `The answer was ${code}. ${message.slice(0, 200)}`.trim() };
  } catch (error) {
    if (error instanceof NoRouteError) return { code: RESULT.unableToDeliver, problem: error.message };
    if (error instanceof NoAnswerError) return { code: undefined, problem: error.message };
    throw error;
  }
}

/** RFC 6733 4.3.1: "aaa://host:3868;transport=tcp". */
function hostIn(uri: string): string {
  return uri.replace(/^aaas?:\/\//i, '').replace(/[:;].*/, '');
}
