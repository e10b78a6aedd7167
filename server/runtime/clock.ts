/** Slow enough for the machine's clock to catch up, in twice the time that it lost. */
const PACE_WHILE_AHEAD = 0.5;

/**
 * The machine's time, unless that has stepped back. It then goes on from where it was, more slowly. Standing still
 * instead would keep every hold, throttle and token in force until the machine had caught up.
 */
export class SteadyClock {
  private anchor = { time: 0, at: 0 };

  constructor(
    private readonly wall: () => number = () => Date.now(),
    private readonly monotonic: () => number = () => performance.now(),
  ) {}

  /** `notBefore` is the latest time that is stored, perhaps by another machine. */
  now(notBefore: number): number {
    const [time, at] = [Math.max(this.wall(), notBefore), this.monotonic()];
    const crept = Math.floor(this.anchor.time + (at - this.anchor.at) * PACE_WHILE_AHEAD);
    if (time <= crept) return crept;
    this.anchor = { time, at };
    return time;
  }
}
