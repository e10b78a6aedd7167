import { setImmediate as nextTurn } from 'node:timers/promises';
import { SECOND_MS } from '@/lib/time';
import type { Network, Ue } from '@/server/engine';
import type { UserPlane } from '@/server/flows';
import { takingTurns, UnavailableError, type Runtime } from '@/server/runtime';
import { inGroups, readAhead } from './read-ahead';

const SLICE_MS = 4;
/** Asking the time costs as much as visiting a UE, so it is asked less often where visits are that quick. */
const QUICK_VISIT_MS = 0.002;
const QUICK_VISITS_PER_LOOK = 64;
/** Up to this many UEs, every question is answered afresh. */
const FEW_UES = 20_000;
/** Renewing answers takes at most one part in this many of the server's time. */
const REST_PER_COST = 10;
/** Unless it was so costly that its rest lasts longer. */
const OLDEST_ANSWER_MS = 10 * SECOND_MS;
const MOST_ANSWERS = 200;

interface Answer {
  readonly value: Promise<unknown>;
  readonly revision: number;
  readonly startedAt: number;
  /** Undefined until it is known. */
  costMs?: number;
}

/** For questions that take a walk over the whole network. */
export class Surveys {
  private readonly inTurn = takingTurns();
  /** Least lately renewed first. */
  private readonly answers = new Map<string, Answer>();
  private revision = 0;
  private restsUntil = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly fewUes = FEW_UES,
  ) {
    runtime.on('reload', () => this.answers.clear());
    runtime.on('commit', ({ reconfigured }) => {
      this.revision += 1;
      if (reconfigured) this.answers.clear();
    });
  }

  /**
   * Visits committed state a few milliseconds at a time, with commands in between. Whatever stays throughout is
   * visited once; what comes, goes or moves meanwhile may be missed, or met twice.
   */
  async walk<Item>(
    pick: (network: Network, plane: UserPlane) => Iterable<Item>,
    visit: (item: Item, network: Network, plane: UserPlane) => void,
  ): Promise<void> {
    let walked: { network: Network; items: Iterator<Item> } | undefined;
    const slice = (network: Network, plane: UserPlane): boolean => {
      walked ??= { network, items: pick(network, plane)[Symbol.iterator]() };
      if (walked.network !== network) throw new UnavailableError();
      return visitForASlice(walked.items, (item) => visit(item, network, plane));
    };
    // However many walks there are, a command waits for one slice.
    while (await this.inTurn(() => nextTurn().then(() => this.runtime.read(slice))));
  }

  /** The quicker walk for visits that look into sessions. */
  walkUes(
    visit: (ue: Ue, plane: UserPlane) => void,
    pick = (network: Network): Iterable<Ue> => network.ues.values(),
  ): Promise<void> {
    return this.walk(
      (network) => inGroups(pick(network)),
      (group, _, plane) => {
        readAhead(group);
        for (const ue of group) visit(ue, plane);
      },
    );
  }

  /** In a large network, everybody gets the last answer while it is some seconds old, and it is renewed behind them. */
  async share<Value>(question: unknown, work: () => Promise<Value>): Promise<Value> {
    if (await this.runtime.read(({ ues }) => ues.size <= this.fewUes)) return work();
    const key = JSON.stringify(question);
    const last = this.answers.get(key);
    if (last && isUsable(last)) {
      if (last.costMs !== undefined && last.revision !== this.revision) this.renew(key, last, work);
      return last.value as Promise<Value>;
    }
    const answer = this.begin(work);
    this.keep(key, answer);
    answer.value.catch(() => this.answers.delete(key));
    return answer.value as Promise<Value>;
  }

  private renew(key: string, last: Answer, work: () => Promise<unknown>): void {
    if (performance.now() < this.restsUntil) return;
    this.restsUntil = Infinity;
    const answer = this.begin(work);
    void answer.value
      .then(
        () => this.answers.get(key) === last && this.keep(key, answer),
        () => this.answers.delete(key),
      )
      .finally(() => (this.restsUntil = performance.now() + REST_PER_COST * (answer.costMs ?? 0)));
  }

  private begin(work: () => Promise<unknown>): Answer {
    const answer: Answer = {
      revision: this.revision,
      startedAt: performance.now(),
      value: work().finally(() => (answer.costMs = performance.now() - answer.startedAt)),
    };
    return answer;
  }

  private keep(key: string, answer: Answer): void {
    this.answers.delete(key);
    this.answers.set(key, answer);
    const [oldest = key] = this.answers.keys();
    if (this.answers.size > MOST_ANSWERS) this.answers.delete(oldest);
  }
}

function isUsable({ startedAt, costMs = Infinity }: Answer): boolean {
  return performance.now() - startedAt < Math.max(OLDEST_ANSWER_MS, 2 * REST_PER_COST * costMs);
}

/** True if there may be more. */
function visitForASlice<Item>(items: Iterator<Item>, visit: (item: Item) => void): boolean {
  const startedAt = performance.now();
  for (let visits = 1, nextLook = 1; ; visits += 1) {
    const next = items.next();
    if (next.done) return false;
    visit(next.value);
    if (visits < nextLook) continue;
    const spentMs = performance.now() - startedAt;
    if (spentMs > SLICE_MS) return true;
    nextLook += spentMs / visits < QUICK_VISIT_MS ? Math.min(visits, QUICK_VISITS_PER_LOOK) : 1;
  }
}
