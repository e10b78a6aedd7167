import { TooManyAttemptsError, UnauthenticatedError } from '../access';

export interface Allowance {
  readonly key: string;
  readonly failures: number;
}

/** Limits guessing: each key may fail so many times in a window, which begins with its first attempt. */
export class Attempts {
  /** In the order in which they end. */
  private readonly windows = new Map<string, { used: number; readonly endsAt: number }>();

  constructor(
    private readonly windowMs: number,
    private readonly clock: () => number = () => performance.now(),
  ) {}

  /** An attempt counts from its start, so a burst cannot outrun the limit. It is given back unless it was a wrong guess. */
  async limit<Value>(allowances: readonly Allowance[], attempt: () => Promise<Value>): Promise<Value> {
    const now = this.clock();
    this.forgetEnded(now);
    const waits = allowances.flatMap(({ key, failures }) => {
      const window = this.windows.get(key);
      return window && window.used >= failures ? [window.endsAt - now] : [];
    });
    if (waits.length > 0) throw new TooManyAttemptsError(Math.max(...waits));

    const windows = allowances.map(({ key }) => {
      const window = this.windows.get(key) ?? { used: 0, endsAt: now + this.windowMs };
      this.windows.set(key, window);
      window.used += 1;
      return window;
    });
    let guessedWrong = false;
    try {
      return await attempt();
    } catch (error) {
      guessedWrong = error instanceof UnauthenticatedError;
      throw error;
    } finally {
      if (!guessedWrong) for (const window of windows) window.used -= 1;
    }
  }

  private forgetEnded(now: number): void {
    for (const [key, { endsAt }] of this.windows) {
      if (endsAt > now) return;
      this.windows.delete(key);
    }
  }
}
