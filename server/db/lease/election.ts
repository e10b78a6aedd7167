import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { endingTermsBefore } from '../fence';
import { Lease } from './lease';
import { Line } from './line';
import { LEASE_MS } from './terms';

const LOOK_EVERY_MS = 250;
/** Three beats' worth. The holder gets this long to show itself after a cut connection, an outage or a step of the clock. */
const QUIET_LOOKS = 6;
const EVICTION_POLL_MS = 20;

interface Standing {
  readonly term: number;
  readonly renewedAt: string;
  readonly isReleased: boolean;
  readonly isConnected: boolean;
  /** A renewal in the future means that the clock has stepped back. */
  readonly hasLapsed: boolean;
}

const STANDING = `
  SELECT term, renewed_at::text AS "renewedAt", pid IS NULL AS "isReleased",
         EXISTS (SELECT FROM pg_stat_get_activity(pid)) AS "isConnected",
         clock_timestamp() - renewed_at NOT BETWEEN interval '0' AND interval '${LEASE_MS} ms' AS "hasLapsed"
  FROM lease`;

/** An instance's bid to become the active one. */
export class Election {
  private readonly line: Line;

  constructor(
    url: string,
    private readonly isContested: boolean,
  ) {
    this.line = new Line(url);
  }

  /** For an instance that has just started, and may well be the killed holder's replacement. */
  async winIfVacant(): Promise<Lease | undefined> {
    const [standing] = await this.line.ask<Standing>(STANDING);
    return !standing || standing.isReleased || !standing.isConnected ? this.claim(standing) : undefined;
  }

  /** Stands by, through outages too, until the lease is won. Undefined once `stopping` is aborted. */
  async waitToWin(stopping: AbortSignal, onError: (error: unknown) => void): Promise<Lease | undefined> {
    let lastSeen: string | undefined;
    let quietLooks = 0;
    while (!stopping.aborted) {
      try {
        const [standing] = await this.line.ask<Standing>(STANDING);
        quietLooks = standing?.renewedAt === lastSeen ? quietLooks + 1 : 0;
        lastSeen = standing?.renewedAt;
        const lease = (!standing || isFree(standing, quietLooks)) && (await this.claim(standing));
        if (lease) return lease;
      } catch (error) {
        lastSeen = undefined;
        this.line.hangUp();
        onError(error);
      }
      await sleep(LOOK_EVERY_MS, undefined, { signal: stopping }).catch(() => undefined);
    }
    return undefined;
  }

  close(): void {
    this.line.hangUp();
  }

  /** It fails if the holder has renewed since, or another standby came first. */
  private async claim(seen: Standing | undefined): Promise<Lease | undefined> {
    const unchanged = seen && `lease.term = ${seen.term} AND lease.renewed_at = ${pg.escapeLiteral(seen.renewedAt)}`;
    const [won] = await this.line.ask<{ term: number }>(`
      INSERT INTO lease (term, pid, renewed_at) VALUES (1, pg_backend_pid(), clock_timestamp())
      ON CONFLICT (id) DO UPDATE SET term = lease.term + 1, pid = excluded.pid, renewed_at = excluded.renewed_at
      WHERE ${unchanged ?? 'false'} RETURNING term`);
    if (!won) return undefined;
    while ((await this.line.ask(endingTermsBefore(won.term))).length > 0) await sleep(EVICTION_POLL_MS);
    return new Lease(this.line, won.term, this.isContested);
  }
}

function isFree({ isReleased, isConnected, hasLapsed }: Standing, quietLooks: number): boolean {
  return isReleased || (quietLooks >= QUIET_LOOKS && (hasLapsed || !isConnected));
}
