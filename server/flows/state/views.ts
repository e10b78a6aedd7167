import type { FlowReport } from '../schemas/result';
import { MESSAGES, messagesSaved } from '../schemas/signalling';
import { hasEnded, type PolicyFlow } from './model';

export function reportOn(flow: PolicyFlow): FlowReport {
  const { id, policy, way, insteadOf, qfi, gateway, cuts, path, parts, bestEffort } = flow;
  const end = hasEnded(flow) ? flow : undefined;
  const isRefused = end?.ending === 'REFUSED';
  const liveState = bestEffort ? 'BEST_EFFORT' : 'ADMITTED';
  return {
    flow: id,
    policy,
    way,
    state: isRefused ? 'REFUSED' : end ? 'ENDED' : liveState,
    ...(end ? { reason: end.reason } : { qfi }),
    gateway,
    cuts,
    path,
    parts,
    messages: isRefused ? 0 : MESSAGES[way].length,
    messagesSaved: isRefused ? 0 : messagesSaved(way, insteadOf),
  };
}
