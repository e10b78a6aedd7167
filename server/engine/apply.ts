import { attach } from './commands/attach';
import { detach } from './commands/detach';
import { modify, release, request } from './commands/flows';
import { handover } from './commands/handover';
import { notify } from './commands/notify';
import { preempt } from './commands/preempt';
import { report } from './commands/report';
import { restore } from './commands/restore';
import { tick } from './commands/tick';
import { parseTime, type Command } from './schemas/command';
import type { Result } from './schemas/result';
import type { Network } from './state/network';

/** Applies one command. `atMs` overrides the command's own time; either way, time never goes back. */
export function apply(network: Network, command: Command, atMs = timeOf(command)): Result {
  if (atMs !== undefined && atMs > network.now) network.now = atMs;
  switch (command.op) {
    case 'attach':
      return attach(network, command);
    case 'request':
      return request(network, command);
    case 'modify':
      return modify(network, command);
    case 'release':
      return release(network, command);
    case 'detach':
      return detach(network, command);
    case 'handover':
      return handover(network, command);
    case 'report':
      return report(network, command);
    case 'restore':
      return restore(network, command);
    case 'notify':
      return notify(network, command);
    case 'tick':
      return tick(network);
    case 'preempt':
      return preempt(network, command);
  }
}

export function timeOf({ at }: Pick<Command, 'at'>): number | undefined {
  return at === undefined ? undefined : parseTime(at);
}
