import type { Command, Network, Result } from '@/server/engine';
import { takingTurns, UnavailableError, type Commit, type Runtime } from '@/server/runtime';
import type { FlowUsers } from '../flow-users/flow-users';
import { SECOND } from '../model/agenda';
import { Simulation } from '../simulation';
import type { Sources } from './history';
import type { Programme } from './programme';

export type DemoRuntime = Pick<Runtime, 'submit' | 'read' | 'now' | 'on' | 'off'>;

const TICK_MS = 250;
/** After a stall, such as a laptop's sleep, the rest of the lost time is not made up. */
const LONGEST_TICK_MS = 2 * SECOND;
const RECONCILE_MS = 5 * SECOND;

/** Runs a simulation against the wall clock and the runtime. One thing happens at a time, so none sees another half done. */
export class Driver {
  /** Simulated time for each unit of the programme's; 0 while paused. */
  rate = 1;
  simulation: Simulation;
  private readonly flowUsers: FlowUsers | undefined;
  private readonly takeTurn = takingTurns();
  private timer: NodeJS.Timeout | undefined;
  private tickedAt = performance.now();
  private reconcileAt = 0;
  /** Set when the simulation may believe in commands that were never stored. */
  private isAhead = false;
  private stopped = false;

  constructor(
    private readonly runtime: DemoRuntime,
    private readonly programme: Programme,
    { simulation, flowUsers }: Sources,
    private readonly onError: (error: unknown) => void,
  ) {
    this.simulation = simulation;
    this.flowUsers = flowUsers;
    runtime.on('commit', this.onCommit);
    runtime.on('reload', this.onReload);
    this.scheduleTick();
  }

  /** Does some work in its turn, on a simulation that is up to date with the network. */
  act<Value>(work: () => Promise<Value>): Promise<Value> {
    this.reconcileAt = 0;
    return this.inTurn(work);
  }

  /** Submits what the simulation has to say by `ms` from now. */
  async flush(ms = 0): Promise<{ command: Command; result: Result }[]> {
    const commands = this.simulation.advance(ms);
    const ofFlowUsers = this.flowUsers?.advance(ms) ?? [];
    if (commands.length + ofFlowUsers.length === 0) return [];
    const results = await this.runtime.submit([...commands, ...ofFlowUsers]).catch((error: unknown) => {
      this.isAhead = true;
      throw error;
    });
    const exchanges = commands.flatMap((command, index) =>
      results[index] ? [{ command, result: results[index] }] : [],
    );
    for (const { command, result } of exchanges) this.simulation.learn(command, result);
    ofFlowUsers.forEach((command, index) => {
      const result = results[commands.length + index];
      if (result) this.flowUsers?.learn(command, result);
    });
    return exchanges;
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.timer);
    this.runtime.off('commit', this.onCommit);
    this.runtime.off('reload', this.onReload);
    await this.takeTurn(() => Promise.resolve());
  }

  private readonly onCommit = ({ decisions, reconfigured }: Commit): void => {
    this.simulation.noticeDrops(decisions);
    if (reconfigured) this.reconcileAt = 0;
  };

  private readonly onReload = (): void => {
    this.isAhead = true;
  };

  private inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    return this.takeTurn(async () => {
      if (this.stopped) throw new UnavailableError('The simulator has stopped.');
      if (this.isAhead || performance.now() >= this.reconcileAt) {
        await this.runtime.read((network) => this.catchUp(network));
        await this.flush();
      }
      return work();
    });
  }

  private catchUp(network: Network): void {
    if (this.isAhead) this.simulation = new Simulation(network, { ...this.programme, startAt: this.simulation.now });
    else this.simulation.reconcile(network);
    this.isAhead = false;
    this.reconcileAt = performance.now() + RECONCILE_MS;
  }

  private scheduleTick(): void {
    if (!this.stopped) this.timer = setTimeout(() => void this.tick(), TICK_MS);
  }

  private async tick(): Promise<void> {
    const now = performance.now();
    const elapsedMs = Math.min(LONGEST_TICK_MS, now - this.tickedAt);
    this.tickedAt = now;
    try {
      // A batch has one time, so of two reports from a cell in one batch only the last would be kept.
      const { pace, workload } = this.programme;
      for (let dueMs = elapsedMs * this.rate * pace; dueMs > 0 && this.rate > 0; dueMs -= workload.stepMs) {
        const ms = Math.min(dueMs, workload.stepMs);
        await this.inTurn(() => this.flush(ms));
      }
    } catch (error) {
      // The runtime reports its own outages.
      if (!(error instanceof UnavailableError)) this.onError(error);
    }
    this.scheduleTick();
  }
}
