import { done, misaddressed } from '../decisions/record';
import { drop } from '../rules/enforcement';
import type { CommandOf } from '../schemas/command';
import type { Result } from '../schemas/result';
import { bearerName, bearersOf, sessionOf } from '../state/model';
import type { Network } from '../state/network';

export function preempt(network: Network, command: CommandOf<'preempt'>): Result {
  const ue = network.ues.get(command.bearer.split('/')[0] ?? '');
  const bearer = ue && bearersOf(ue).find((each) => bearerName(each) === command.bearer);
  if (!ue || !bearer || (command.serial ?? bearer.serial) !== bearer.serial) return misaddressed('UNKNOWN_BEARER');
  const { cell } = ue;
  if (network.isObserving(cell)) return misaddressed('OBSERVING');

  const session = sessionOf(ue, bearer.session);
  // A default bearer takes its session along, so it goes last.
  const doomed = bearer.isDefault ? session.bearers.toReversed() : [bearer];
  if (cell.rulebook.protects(session) || doomed.some(({ arp }) => !arp.vulnerable)) return misaddressed('PROTECTED');

  const facts = { cause: 'MANUAL', reason: command.reason, by: command.by ?? null } as const;
  return done(doomed.flatMap((each) => drop(network, cell, each, facts)));
}
