import { done, misaddressed } from '../decisions/record';
import type { CommandOf } from '../schemas/command';
import type { Result } from '../schemas/result';
import { sessionOf } from '../state/model';
import type { Network } from '../state/network';

export function detach(network: Network, command: CommandOf<'detach'>): Result {
  const ue = network.ueBySession.get(command.session);
  if (!ue) return misaddressed('UNKNOWN_SESSION');
  network.closeSession(ue, sessionOf(ue, command.session));
  return done();
}
