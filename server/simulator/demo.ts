import { DEFAULT_POLICY_NAME, type Cell, type Network } from '@/server/engine';
import type { Demo } from '@/server/services/demo/port';
import { FlowUsers } from './flow-users/flow-users';
import { Controls } from './live/controls';
import { Driver, type DemoRuntime } from './live/driver';
import { rehearseHistory, type Sources } from './live/history';
import { replayProgramme, townProgramme, type Programme } from './live/programme';
import type { Replay } from './replay/playback';
import { Simulation } from './simulation';

export { loadTrace } from '@/server/measurements/read-trace';

export interface DemoOptions {
  readonly runtime: DemoRuntime;
  readonly configure: { putCells(cells: Cell[]): Promise<unknown> };
  /** Without it, the town. */
  readonly replay?: Replay | undefined;
  readonly seed?: number | undefined;
  /** How much history an empty database is given. */
  readonly historyMinutes?: number | undefined;
  /** Told of a fault in a tick. The demo goes on. */
  readonly onError?: (error: unknown) => void;
}

/** Resolves once there is a network to look at: a new one with its history, or the one that the last run left. */
export async function startDemo(options: DemoOptions): Promise<Demo> {
  const { runtime, replay, seed = 1, historyMinutes = 30, onError = console.error } = options;
  const programme = replay
    ? replayProgramme(seed, historyMinutes, replay, await runtime.read(lowestThresholdPct))
    : townProgramme(seed, historyMinutes);
  const sources = await openNetwork(options, programme);
  return new Controls(runtime, programme, new Driver(runtime, programme, sources, onError));
}

function lowestThresholdPct(network: Network): number {
  return network.rulebooks.get(DEFAULT_POLICY_NAME)?.policy.levels[0]?.enterPct ?? Infinity;
}

async function openNetwork({ runtime, configure }: DemoOptions, programme: Programme): Promise<Sources> {
  const { cells, warmUpMs, historyMs } = programme;
  const { isEmpty, hasItsCells, policies } = await runtime.read((network) => ({
    isEmpty: network.cells.size === 0,
    hasItsCells: cells.some(({ id }) => network.cells.has(id)),
    policies: [...network.rulebooks].map(([name, { policy }]) => [name, policy] as const),
  }));
  // Cells that exist are the operator's: what was edited or removed stays so.
  if (isEmpty || (programme.playback && !hasItsCells)) await configure.putCells([...cells]);
  if (!isEmpty) {
    return runtime.read((network, plane) => ({
      simulation: new Simulation(network, { ...programme, startAt: warmUpMs + historyMs }),
      flowUsers: programme.hasFlowUsers && new FlowUsers(programme.seed, plane),
    }));
  }
  const { commands, ...sources } = rehearseHistory(programme, policies, runtime.now());
  await runtime.submit(commands, { backdated: true });
  return sources;
}
