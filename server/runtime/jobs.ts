import type { Transaction } from '@/server/db/client';
import type { PeerStateRow } from '@/server/db/peer-state';
import type { ReceiptRow } from '@/server/db/write-batch';
import type { Network } from '@/server/engine';
import type { AnyCommand, PlaneResult, UserPlane } from '@/server/flows';
import { UnavailableError } from './errors';

const MAX_COMMANDS_PER_BATCH = 10_000;
const MAX_QUEUED_COMMANDS = 100_000;

export interface SubmitOptions {
  /** Take each command's own `at` instead of the clock. It is for filling in a simulation's past. */
  readonly backdated?: boolean;
  /** Stored in the same transaction as the commands. */
  readonly receipt?: (results: PlaneResult[]) => ReceiptRow;
  /** Stored with them too, and at no cost per call: a batch writes all of it in one statement. */
  readonly peerState?: (results: PlaneResult[]) => readonly PeerStateRow[];
  /** Commands that follow from the results, applied next. Their own results are not returned. */
  readonly followUp?: (results: PlaneResult[]) => readonly AnyCommand[];
  /** Further writes for that transaction, such as an audit row. If they fail, the whole batch does. */
  readonly alongside?: (tx: Transaction, results: PlaneResult[]) => Promise<void>;
}

/**
 * A change of configuration, in two steps. The first checks and writes, leaves the network alone, and may throw.
 * It returns the second, which changes the network and cannot fail.
 */
export type Change<Value> = (network: Network, tx: Transaction, plane: UserPlane) => Promise<() => Value>;

interface Waiter<Value> {
  readonly resolve: (value: Value) => void;
  readonly reject: (error: unknown) => void;
}

export interface CommandsJob extends Waiter<PlaneResult[]>, SubmitOptions {
  readonly commands: readonly AnyCommand[];
}

export interface ChangeJob extends Waiter<void> {
  readonly change: Change<void>;
}

type Job = CommandsJob | ChangeJob;

/** Strictly first come, first served, and bounded. */
export class JobQueue {
  private jobs: Job[] = [];
  private queuedCommands = 0;

  get depth(): number {
    return this.queuedCommands;
  }

  push(job: Job): void {
    const size = 'commands' in job ? job.commands.length : 0;
    if (this.queuedCommands > 0 && this.queuedCommands + size > MAX_QUEUED_COMMANDS) {
      throw new UnavailableError('Headroom has more commands waiting than it can take.');
    }
    this.queuedCommands += size;
    this.jobs.push(job);
  }

  /** What the next transaction holds: one change, or as many waiting commands as make a batch. */
  takeNext(): ChangeJob | CommandsJob[] | undefined {
    const first = this.jobs[0];
    if (!first) return undefined;
    if ('change' in first) {
      this.jobs.shift();
      return first;
    }
    const batch: CommandsJob[] = [];
    let size = 0;
    for (const job of this.jobs) {
      if ('change' in job || size >= MAX_COMMANDS_PER_BATCH) break;
      batch.push(job);
      size += job.commands.length;
    }
    this.jobs.splice(0, batch.length);
    this.queuedCommands -= size;
    return batch;
  }

  rejectAll(error: Error): void {
    for (const job of this.jobs) job.reject(error);
    this.jobs = [];
    this.queuedCommands = 0;
  }
}
