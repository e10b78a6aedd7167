import { APPLICATION } from '../codec/dictionary';
import { closeAction } from './actions';
import type { PcrfContext } from './context';
import { enforce } from './enforce';

const MOST_PER_GATEWAY = 256;
/** Leaves most of the room to actions. */
const MOST_FOR_PROBES = 100;
/** Longer than a gateway waits before it dials again, so that our own restart fails no action. */
const PATIENCE_MS = 60_000;

/** One gateway's sessions. Each gateway has its own, so that a silent one holds up no other. */
interface Lane {
  readonly due: Set<string>;
  readonly running: Map<string, Promise<void>>;
}

/** Decides when each session is brought into line: one RAR at a time per session, and a bounded number per gateway. */
export class Reconciler {
  private readonly lanes = new Map<string, Lane>();
  /** Sessions to try again, with when their wait began. */
  private readonly waiting = new Map<string, { since: number; ue: string }>();
  /** A session keeps its lane while it is in it, even if it moves to another gateway or ends. */
  private readonly laneBySession = new Map<string, Lane>();
  private stopped = false;

  constructor(private readonly context: PcrfContext) {}

  schedule(id: string): void {
    const lane = this.laneOf(id);
    this.laneBySession.set(id, lane);
    lane.due.add(id);
    this.startSome(lane);
  }

  scheduleIfRoom(id: string): void {
    const { due, running } = this.laneOf(id);
    if (due.size + running.size < MOST_FOR_PROBES) this.schedule(id);
  }

  /** For a session whose action is already on record as pending. */
  resume(id: string, ue: string): void {
    this.waiting.set(id, { since: performance.now(), ue });
    this.schedule(id);
  }

  retryWaiting(): void {
    const { registry, node } = this.context;
    for (const [id, { since }] of this.waiting) {
      const origin = registry.get(id)?.origin;
      if (!origin || node.routeTo(APPLICATION.gx, origin) || !this.isPatient(since)) this.schedule(id);
    }
  }

  /** Starts nothing more. What is under way ends once the connections close, and is taken up again at the next start. */
  async stop(closeConnections: () => Promise<void>): Promise<void> {
    this.stopped = true;
    await closeConnections();
    await Promise.all([...this.lanes.values()].flatMap(({ running }) => [...running.values()]));
  }

  private laneOf(id: string): Lane {
    const gateway = this.context.registry.get(id)?.origin.host ?? '';
    if (!this.lanes.has(gateway)) this.lanes.set(gateway, { due: new Set(), running: new Map() });
    return this.laneBySession.get(id) ?? (this.lanes.get(gateway) as Lane);
  }

  private isPatient(since: number): boolean {
    return this.stopped || performance.now() - since < PATIENCE_MS;
  }

  private startSome(lane: Lane): void {
    const { due, running } = lane;
    for (const id of due) {
      if (this.stopped || running.size >= MOST_PER_GATEWAY) return;
      if (running.has(id)) continue;
      due.delete(id);
      const run = this.run(id).finally(() => {
        running.delete(id);
        if (!due.has(id)) this.laneBySession.delete(id);
        this.startSome(lane);
      });
      running.set(id, run);
    }
  }

  private async run(id: string): Promise<void> {
    const { registry, logger } = this.context;
    const wait = this.waiting.get(id);
    const { since = performance.now(), ue = registry.get(id)?.ue ?? '' } = wait ?? {};
    try {
      const progress = await enforce(this.context, id, () => this.isPatient(since));
      if (progress === 'waiting') return void this.waiting.set(id, { since, ue });
      if (wait) await closeAction(this.context, { id, ue }, 'It was no longer needed by the time it could be sent.');
      this.waiting.delete(id);
      if (progress === 'changed') this.schedule(id);
    } catch (error) {
      const level = registry.isCurrent && !this.stopped ? 'error' : 'debug';
      logger[level]({ err: error }, 'A gateway could not be brought into line');
      this.waiting.set(id, { since, ue });
    }
  }
}
