import { avp, type AvpList } from '../codec/avp';
import { APPLICATION, AVP, COMMAND } from '../codec/dictionary';
import type { PcrfContext } from './context';
import type { Call, GxRecord } from './record';

/** TS 29.214 5.3.13. */
export const ACTION = { lost: 2, released: 4, allocated: 8, allocationFailed: 9 } as const;
const ABORT = { bearerReleased: 0, noBearerResources: 2 } as const;

/** Tells each application of its flows that are gone: an ASR if it has none left, else a RAR if it asked for one. */
export function tellOfLoss(
  context: PcrfContext,
  { calls }: GxRecord,
  rules: readonly string[],
  how: 'released' | 'allocationFailed',
): void {
  for (const call of calls) {
    const lost = call.components.filter(({ rule }) => rules.includes(rule));
    if (lost.length === 0) continue;
    if (lost.length === call.components.length) {
      abort(context, call, how === 'released' ? ABORT.bearerReleased : ABORT.noBearerResources);
      continue;
    }
    const action = [ACTION[how], ACTION.released, ACTION.lost].find((each) => call.actions.includes(each));
    if (action !== undefined) report(context, call, action, lost);
  }
}

export function tellOfAllocation(context: PcrfContext, { calls }: GxRecord, rules: readonly string[]): void {
  for (const call of calls) {
    const allocated = call.components.filter(({ rule }) => rules.includes(rule));
    if (allocated.length > 0 && call.actions.includes(ACTION.allocated))
      report(context, call, ACTION.allocated, allocated);
  }
}

export function tellOfSessionEnd(context: PcrfContext, { calls }: GxRecord): void {
  for (const call of calls) abort(context, call, ABORT.bearerReleased);
}

function abort(context: PcrfContext, call: Call, cause: number): void {
  context.registry.noteAborted(call.id);
  send(context, call, COMMAND.abortSession, [avp(AVP.abortCause, cause)]);
}

function report(context: PcrfContext, call: Call, action: number, components: Call['components']): void {
  const flows = components.map(({ number }) => avp(AVP.flows, [avp(AVP.mediaComponentNumber, number)]));
  send(context, call, COMMAND.reAuth, [avp(AVP.specificAction, action), ...flows]);
}

/** Sent once: Kamailio, for one, never answers a RAR. */
function send({ node, logger }: PcrfContext, { id, origin }: Call, command: number, avps: AvpList): void {
  const all = [avp(AVP.authApplicationId, APPLICATION.rx), ...avps];
  node
    .request({ application: APPLICATION.rx, command, sessionId: id, to: origin, avps: all })
    .catch((error: unknown) =>
      logger.debug({ err: error, application: origin.host }, 'An application did not take a notice'),
    );
}
