import { InputError } from '@/lib/input-error';
import {
  explainTraceStep,
  explainVerdict,
  tokenOf,
  trace,
  type PolicyFlow,
  type TraceStep,
  type Trigger,
  type Verdict,
} from '@/server/flows';
import type { Context } from '../context';
import type { TraceQuestion } from '../schemas/flows';
import { requireSession, type SessionKey } from './session';

export interface TraceView extends Verdict {
  readonly steps: (TraceStep & { readonly explanation: string })[];
  /** Null unless it is carried. */
  readonly bearerId: number | null;
  /** The policy that it would ask for. */
  readonly trigger: Trigger | null;
  readonly explanation: string;
}

const OPPOSITE = { uplink: 'downlink', downlink: 'uplink' } as const;

function expiredAt(expiresAt: number, flow: PolicyFlow): PolicyFlow {
  return { ...flow, tokens: flow.tokens && { ...flow.tokens, expiresAt } };
}

/** Where a packet would go, step by step. Nothing is learnt, started or counted. */
export function tracePacket(context: Context, key: SessionKey, question: TraceQuestion): Promise<TraceView> {
  const { tokenOfSerial, spoilt, bearerId, direction, header, qfi } = question;
  const fault = (field: string, message: string): InputError => InputError.of([{ field, message }]);
  return context.runtime.read((network, plane) => {
    const [, session] = requireSession(context, network, key);
    const { flows, connection } = plane.of(session.id);
    if (header && connection && session.ip === undefined)
      throw fault('header', 'must be left out: the session is non-IP');
    const holder = flows.find(({ serial }) => serial === tokenOfSerial);
    const now = context.runtime.now();
    const side = spoilt === 'FOREIGN' ? OPPOSITE[direction] : direction;
    const token = holder
      ? tokenOf(plane, session.id, spoilt === 'EXPIRED' ? expiredAt(now, holder) : holder, side)
      : question.token;
    if (tokenOfSerial !== undefined && !(holder && token)) {
      throw fault('tokenOfSerial', 'must name a live flow that has a token under a current key');
    }
    const chosen = session.bearers.find(({ id }) => id === bearerId);
    if (bearerId !== undefined && !chosen) throw fault('bearerId', "must be one of the session's bearers");
    if (chosen && direction !== 'uplink') throw fault('bearerId', 'is only for an uplink packet');

    const asked = { session, direction, header, qfi, token, sentOn: chosen && { bearer: chosen } };
    const { steps, verdict, bearer, trigger } = trace(plane, { ...asked, now });
    return {
      ...verdict,
      steps: steps.map((step) => ({ ...step, explanation: explainTraceStep(step) })),
      bearerId: bearer?.id ?? null,
      trigger: trigger ?? null,
      explanation: explainVerdict(verdict, bearer?.id),
    };
  });
}
