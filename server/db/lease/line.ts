import type pg from 'pg';
import { connect, describeTarget } from '../connect';
import { BEAT_EVERY_MS, LEASE_MS } from './terms';

/** One connection for short statements. It gives up on one that hangs, and dials again for the next. */
export class Line {
  private client: pg.Client | undefined;

  constructor(readonly url: string) {}

  /** The rows of the last statement. */
  async ask<Row extends pg.QueryResultRow>(sql: string): Promise<Row[]> {
    const client = (this.client ??= await connect(this.url, describeTarget(this.url)));
    // Counted in steps, so that a stall of our own uses up only one.
    let waitedMs = 0;
    const patience = setInterval(() => (waitedMs += BEAT_EVERY_MS) > LEASE_MS && this.hangUp(), BEAT_EVERY_MS);
    try {
      return [await client.query<Row>(sql)].flat().at(-1)?.rows ?? [];
    } catch (error) {
      this.hangUp();
      throw error;
    } finally {
      clearInterval(patience);
    }
  }

  hangUp(): void {
    // With a statement under way, this cuts the socket.
    void this.client?.end();
    this.client = undefined;
  }
}
