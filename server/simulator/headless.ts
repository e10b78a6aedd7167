import { apply, type Command, type Network, type Result } from '@/server/engine';
import { applyCommand, type UserPlane } from '@/server/flows';
import { SECOND } from './model/agenda';
import type { Simulation } from './simulation';

export interface HeadlessRun {
  /** In simulated time. */
  readonly forMs: number;
  /** How long results take to reach the simulation. */
  readonly tickMs?: number;
  /** The engine's time for a simulated one; the same unless given. */
  readonly clock?: (simulatedMs: number) => number;
  /** The network's user plane, if it has one. */
  readonly plane?: UserPlane;
  /** Called as each command is applied, with `network.now` at its time. */
  readonly onResult?: (command: Command, result: Result) => void;
}

/** Plays a simulation straight into an engine, as fast as it goes. Call it again to go on. */
export function runHeadless(simulation: Simulation, network: Network, run: HeadlessRun): void {
  const { forMs, tickMs = SECOND, clock, plane, onResult } = run;
  const end = simulation.now + forMs;
  do {
    const commands = simulation.advance(Math.min(tickMs, end - simulation.now));
    const at = clock?.(simulation.now) ?? simulation.now;
    for (const command of commands) {
      const result = plane ? applyCommand(plane, command, at) : apply(network, command, at);
      simulation.learn(command, result);
      onResult?.(command, result);
    }
  } while (simulation.now < end);
}
