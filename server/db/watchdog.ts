import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';

const LOOK_EVERY_MS = 1_000;
/** Counted, not timed, so that a stall of our own is not held against Postgres. */
const SILENT_LOOKS = 5;
const ANSWER_TIMEOUT_MS = 5_000;
/** A process id alone may have gone to another connection. */
const BACKEND = `pid || ' ' || extract(epoch FROM backend_start)`;

interface Watched {
  backend?: string | undefined;
  traffic: number;
  silentLooks: number;
}

/**
 * Tells a connection that hangs from a query that is slow, by asking Postgres on a new one. It cuts the first kind,
 * and ends the process behind any lost connection, which could otherwise keep its locks for hours.
 */
export class Watchdog {
  private readonly watched = new Map<pg.Client, Watched>();
  private readonly abandoned = new Set<string>();
  private isLooking = false;

  constructor(
    private readonly connect: () => Promise<pg.Client>,
    private readonly isRetired: () => boolean,
  ) {}

  async watch(client: pg.Client): Promise<void> {
    const entry: Watched = { traffic: 0, silentLooks: 0 };
    this.watched.set(client, entry);
    client.on('end', () => this.watched.delete(client));
    client.on('error', () => entry.backend && this.abandoned.add(entry.backend));
    if (!this.isLooking) void this.keepLooking();
    const own = `SELECT ${BACKEND} AS backend FROM pg_stat_get_activity(pg_backend_pid())`;
    entry.backend = (await client.query<{ backend: string }>(own)).rows[0]?.backend;
  }

  private async keepLooking(): Promise<void> {
    this.isLooking = true;
    while (!this.isRetired()) {
      await this.look();
      await sleep(LOOK_EVERY_MS, undefined, { ref: false });
    }
  }

  private async look(): Promise<void> {
    for (const [client, entry] of this.watched) {
      entry.silentLooks = isSilent(client, entry) ? entry.silentLooks + 1 : 0;
      entry.traffic = trafficOf(client);
    }
    const suspects = [...this.watched].filter(([, { silentLooks }]) => silentLooks >= SILENT_LOOKS);
    if (suspects.length === 0 && this.abandoned.size === 0) return;

    const working = await this.askPostgres().catch((error: unknown) => (isRefusal(error) ? undefined : new Set()));
    for (const [client, entry] of suspects) {
      entry.silentLooks = 0;
      if (working && !working.has(entry.backend) && isSilent(client, entry)) client.connection.stream.destroy();
    }
  }

  /** Ends the abandoned processes, and gives those that are at work or only just done. */
  private async askPostgres(): Promise<Set<string | undefined>> {
    const client = await this.connect();
    const timeout = setTimeout(() => client.connection.stream.destroy(), ANSWER_TIMEOUT_MS);
    try {
      const ending = [...this.abandoned];
      await client.query(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE ${BACKEND} = ANY ($1)`, [
        ending,
      ]);
      for (const backend of ending) this.abandoned.delete(backend);
      const { rows } = await client.query<{ backend: string }>(
        `SELECT ${BACKEND} AS backend FROM pg_stat_activity
         WHERE wait_event_type IS DISTINCT FROM 'Client' OR state_change > now() - interval '2 seconds'`,
      );
      return new Set(rows.map(({ backend }) => backend));
    } finally {
      clearTimeout(timeout);
      void client.end();
    }
  }
}

/** Such as for too many connections. It shows that Postgres is there, and says nothing of the suspects. */
function isRefusal(error: unknown): boolean {
  return error instanceof Error && (error.cause ?? error) instanceof pg.DatabaseError;
}

function trafficOf({ connection }: pg.Client): number {
  const { bytesRead, bytesWritten } = connection.stream as Socket;
  return bytesRead + bytesWritten;
}

/** It waits for an answer, and nothing has moved since the last look. */
function isSilent(client: pg.Client, { traffic }: Watched): boolean {
  return 'readyForQuery' in client && client.readyForQuery === false && trafficOf(client) === traffic;
}
