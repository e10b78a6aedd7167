import { apply, createNetwork, type Command, type Network, type Policy } from '@/server/engine';
import { runHeadless } from '../headless';
import { Simulation } from '../simulation';
import type { Programme } from './programme';

/** The commands that give an empty network the same sessions and flows. */
function commandsToRebuild(network: Network): Command[] {
  const commands: Command[] = [];
  for (const { imsi: ue, cell, sessions } of network.ues.values()) {
    for (const { id: session, qci, arp, apn, ip, bearers } of sessions) {
      commands.push({ op: 'attach', session, ue, cell: cell.config.id, qci, arp, apn, ip });
      for (const { id: flow, qci, arp, dlKbps, ulKbps, sharingId, service } of bearers.flatMap(({ flows }) => flows)) {
        commands.push({ op: 'request', flow, session, qci, arp, dlKbps, ulKbps, sharingId, service });
      }
    }
  }
  return commands;
}

/**
 * Plays the history on a private engine, and returns its dated commands with the simulation that stands at their end.
 * The real engine will decide just the same, so the commands can be stored in one go instead of a tick at a time.
 */
export function rehearseHistory(
  programme: Programme,
  policies: readonly (readonly [string, Policy])[],
  endsAt: number,
): { simulation: Simulation; commands: Command[] } {
  const { cells, pace, warmUpMs, historyMs } = programme;
  const warming = createNetwork(policies, cells);
  const simulation = new Simulation(warming, programme);
  runHeadless(simulation, warming, { forMs: warmUpMs });

  const clock = (simulatedMs: number): number => endsAt - Math.round((warmUpMs + historyMs - simulatedMs) / pace);
  const network = createNetwork(policies, cells);
  const commands: Command[] = [];
  let stamp = { at: NaN, text: '' };
  const record = (command: Command): void => {
    if (stamp.at !== network.now) stamp = { at: network.now, text: new Date(network.now).toISOString() };
    command.at = stamp.text;
    commands.push(command);
  };

  for (const command of commandsToRebuild(warming)) {
    apply(network, command, clock(warmUpMs));
    record(command);
  }
  runHeadless(simulation, network, { forMs: historyMs, clock, onResult: record });
  return { simulation, commands };
}
