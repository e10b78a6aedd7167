import { isCritical, type Network, type Ue, WORST_CRITICAL_ARP_LEVEL } from '@/server/engine';
import type { AnyCommand } from '@/server/flows';

export const WORST_LEVEL = 15;

/** The ARP level that a call waits at: the best among its commands. */
export function levelOf(commands: readonly AnyCommand[], network: Network): number {
  return commands.reduce((best, command) => Math.min(best, levelOfOne(command, network)), WORST_LEVEL);
}

function levelOfOne(command: AnyCommand, network: Network): number {
  if (command.op === 'attach' || command.op === 'request') return rank(command);
  // Load reports are what relieves a cell.
  if (command.op === 'report' || command.op === 'notify') return WORST_CRITICAL_ARP_LEVEL + 1;
  const bearers = ueOf(command, network)?.sessions.flatMap((session) => session.bearers) ?? [];
  return Math.min(WORST_LEVEL, ...bearers.map(rank));
}

/** What is critical by its QCI alone ranks with the critical levels. */
function rank(service: Parameters<typeof isCritical>[0]): number {
  return isCritical(service) ? Math.min(service.arp.level, WORST_CRITICAL_ARP_LEVEL) : service.arp.level;
}

export interface Subjects {
  readonly imsi: string | undefined;
  /** Its session and flow, which may not be in the network yet, or the cell that it reports on. */
  readonly names: readonly string[];
}

/** What a command is about. Two that share any of it are never reordered. */
export function subjectsOf(command: AnyCommand, network: Network): Subjects[] {
  if (command.op === 'report') return [{ imsi: undefined, names: [`cell ${command.cell}`] }];
  if (command.op === 'notify')
    return command.levels.flatMap(({ session }) => subjectsOf({ op: 'detach', session }, network));
  const names = [];
  if ('session' in command) names.push(`session ${command.session}`);
  if ('flow' in command && command.flow !== undefined) names.push(`flow ${command.flow}`);
  return [{ imsi: imsiIn(command) ?? ueOf(command, network)?.imsi, names }];
}

function imsiIn(command: AnyCommand): string | undefined {
  if (command.op === 'preempt') return command.bearer.split('/')[0];
  if (command.op === 'restore') return command.attach?.ue;
  return 'ue' in command ? command.ue : undefined;
}

function ueOf(command: AnyCommand, { ues, ueBySession, ueByFlow }: Network): Ue | undefined {
  const imsi = imsiIn(command);
  if (imsi !== undefined) return ues.get(imsi);
  if ('session' in command) return ueBySession.get(command.session);
  return 'flow' in command ? ueByFlow.get(command.flow) : undefined;
}
