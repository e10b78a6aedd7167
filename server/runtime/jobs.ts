import type { Transaction } from '@/server/db/client';
import type { PeerStateRow } from '@/server/db/peer-state';
import type { ReceiptRow } from '@/server/db/write-batch';
import type { Network } from '@/server/engine';
import type { AnyCommand, PlaneResult, UserPlane } from '@/server/flows';
import { UnavailableError } from './errors';
import { isBulk, sizeOf, Triage } from './triage';
import { WORST_LEVEL } from './urgency';

const MAX_COMMANDS_PER_BATCH = 10_000;
const MAX_QUEUED_COMMANDS = 100_000;
/** Each ARP level may queue this many more than the next worse one, so no flood can shut out a better level. */
const RESERVED_PER_LEVEL = 2_000;
const MAX_QUEUED_CHANGES = 1_000;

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

/** Bounded. First come, first served, until more is waiting than one batch holds; then the best ARP goes first. */
export class JobQueue {
  /** Calls that found it full. */
  refused = 0;
  private jobs: Job[] = [];
  private queuedCommands = 0;
  private queuedChanges = 0;
  private readonly triage: Triage;

  constructor(network: () => Network) {
    this.triage = new Triage(network);
  }

  get depth(): number {
    return this.queuedCommands;
  }

  push(job: Job): void {
    if (isCommands(job)) {
      if (!this.hasRoomFor(job)) throw this.refusal('commands');
      this.queuedCommands += sizeOf(job);
    } else {
      if (this.queuedChanges >= MAX_QUEUED_CHANGES) throw this.refusal('changes');
      this.queuedChanges += 1;
    }
    this.jobs.push(job);
  }

  /** What the next transaction holds: one change, or as many waiting commands as make a batch. */
  takeNext(): ChangeJob | CommandsJob[] | undefined {
    const first = this.jobs[0];
    if (!first) return undefined;
    if (!isCommands(first)) {
      this.jobs.shift();
      this.queuedChanges -= 1;
      return first;
    }
    const calls = this.jobs.filter(isCommands);
    const beforeChange = this.queuedChanges > 0 ? this.jobs.findIndex((job) => !isCommands(job)) : calls.length;
    const isBacklog = this.queuedCommands > MAX_COMMANDS_PER_BATCH && calls.length > 1;
    const chosen: Set<object> = isBacklog
      ? this.triage.choose(calls, beforeChange, MAX_COMMANDS_PER_BATCH)
      : new Set(calls.slice(0, beforeChange));
    const batch = calls.filter((job) => chosen.has(job));
    this.jobs = this.jobs.filter((job) => !chosen.has(job));
    for (const job of batch) {
      this.queuedCommands -= sizeOf(job);
      this.triage.forget(job);
    }
    return batch;
  }

  rejectAll(error: Error): void {
    for (const job of this.jobs.splice(0)) {
      if (isCommands(job)) this.triage.forget(job);
      job.reject(error);
    }
    this.queuedCommands = 0;
    this.queuedChanges = 0;
  }

  private refusal(what: string): UnavailableError {
    this.refused += 1;
    return new UnavailableError(`Headroom has more ${what} waiting than it can take.`);
  }

  private hasRoomFor(job: CommandsJob): boolean {
    const excess = this.queuedCommands + sizeOf(job) - MAX_QUEUED_COMMANDS;
    if (excess <= 0 || this.queuedCommands === 0) return true;
    return !isBulk(job) && excess <= (WORST_LEVEL - this.triage.levelOf(job)) * RESERVED_PER_LEVEL;
  }
}

function isCommands(job: Job): job is CommandsJob {
  return 'commands' in job;
}
