import { outcomeOf } from '../base/answers';
import { NoAnswerError } from '../base/link';
import { NoRouteError, type DiameterNode, type OutgoingRequest } from '../base/node';
import { isSuccess } from '../codec/errors';
import type { Message } from '../codec/message';

/** TS 29.212 and 29.214 end an ordinary session with this Termination-Cause. */
export const LOGOUT = 1;

/** The answer if it is a success. To a simulated client, a refusal, a silence and a missing peer are all alike. */
export async function granted(node: DiameterNode, request: OutgoingRequest): Promise<Message | undefined> {
  try {
    const answer = await node.request(request);
    return isSuccess(outcomeOf(answer)) ? answer : undefined;
  } catch (error) {
    if (error instanceof NoAnswerError || error instanceof NoRouteError) return undefined;
    throw error;
  }
}
