import TinyQueue from 'tinyqueue';

export const SECOND = 1_000;
export const MINUTE = 60 * SECOND;

interface Appointment {
  readonly at: number;
  readonly serial: number;
  readonly action: () => void;
}

/** Simulated time, in milliseconds, and what is due in it. Ties run in the order of booking. */
export class Agenda {
  private readonly due = new TinyQueue<Appointment>([], (a, b) => a.at - b.at || a.serial - b.serial);
  private booked = 0;

  constructor(public now: number) {}

  get size(): number {
    return this.due.length;
  }

  after(delayMs: number, action: () => void): void {
    this.due.push({ at: this.now + delayMs, serial: this.booked++, action });
  }

  /** Runs all that is due before `time`. */
  runUntil(time: number): void {
    for (let next = this.due.peek(); next && next.at < time; next = this.due.peek()) {
      this.due.pop();
      this.now = next.at;
      next.action();
    }
    this.now = Math.max(this.now, time);
  }
}
