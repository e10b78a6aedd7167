import { SECOND_MS } from '@/lib/time';
import { formatCount } from '@/lib/units';
import type { Actor } from '@/server/services/schemas/roles';
import { Failure } from '../failure';
import { CALLER_LIMITS, type CallerLimits } from './limits';

export type Lane = keyof CallerLimits['rates'];

interface Account {
  /** For each lane, the time until which this caller's requests have used up its rate. */
  readonly spentUntil: Record<Lane, number>;
  subscriptions: number;
}

const RETRY_SUBSCRIPTION_SECONDS = 5;

/** Keeps each caller to its share. Only people and tokens are counted, so a stranger cannot make the list grow. */
export class Turnstile {
  readonly refused = { rate: 0, subscriptions: 0, bodies: 0 };
  private readonly accounts = new Map<string, Account>();
  private open = 0;

  constructor(
    private readonly limits = CALLER_LIMITS,
    private readonly clock = (): number => performance.now(),
  ) {}

  get subscriptions(): number {
    return this.open;
  }

  admit(actor: Actor, lane: Lane): void {
    const { perSecond, burst } = this.limits.rates[lane];
    const { spentUntil } = this.accountOf(actor);
    const [now, costMs] = [this.clock(), SECOND_MS / perSecond];
    const owedMs = Math.max(0, spentUntil[lane] - now) + costMs;
    if (owedMs > burst * costMs) {
      this.refused.rate += 1;
      throw new Failure(429, `One caller may make ${formatCount(perSecond)} such requests a second. Slow down.`);
    }
    spentUntil[lane] = now + owedMs;
  }

  /** The result gives the place back, and must be called once. */
  subscribe(actor: Actor): () => void {
    const account = this.accountOf(actor);
    const { subscriptionsPerCaller, subscriptions } = this.limits;
    const isOwnLimit = account.subscriptions >= subscriptionsPerCaller;
    if (isOwnLimit || this.open >= subscriptions) {
      this.refused.subscriptions += 1;
      const [who, most] = isOwnLimit ? ['One caller', subscriptionsPerCaller] : ['This server', subscriptions];
      const message = `${who} may have ${formatCount(most)} consoles open. Close some.`;
      throw new Failure(429, message, [], RETRY_SUBSCRIPTION_SECONDS);
    }
    const count = (change: number): void => {
      account.subscriptions += change;
      this.open += change;
    };
    count(1);
    return () => count(-1);
  }

  private accountOf({ id }: Actor): Account {
    let account = this.accounts.get(id);
    if (!account) this.accounts.set(id, (account = { spentUntil: { commands: 0, other: 0 }, subscriptions: 0 }));
    return account;
  }
}
