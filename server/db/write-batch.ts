import type { Congestion, Decision, Direction, Metrics, Session, Unrelieved } from '@/server/engine';
import type { Transaction } from './client';
import { Prisma } from './generated/client';
import { storableJson } from './json';
import type { LiveState } from './load-state';
import type { PeerStateRow } from './peer-state';
import { writeUserPlane, type UserPlaneRows } from './user-plane';

export type StoredDecision = Decision & { readonly id: number };

export interface SessionRow {
  readonly id: string;
  readonly cell: string;
  readonly state: Session;
}

export interface SampleRow {
  readonly cell: string;
  readonly at: number;
  readonly dlPct: number | null;
  readonly ulPct: number | null;
  readonly dlModelled: boolean;
  readonly ulModelled: boolean;
  readonly metrics: Metrics | undefined;
  /** Null where it was not acted on. Such a sample never replaces one that is stored. */
  readonly level: number | null;
}

export interface CellEventRow {
  readonly cell: string;
  readonly at: number;
  readonly previousLevel: number;
  readonly level: number;
  readonly loadPct: number;
  readonly direction: Direction;
  readonly unrelieved: Unrelieved | null;
  readonly stuckAtLevel: number | null;
  readonly note: string | null;
}

export interface ReceiptRow {
  readonly key: string;
  readonly fingerprint: string;
  readonly answer: string;
}

export interface BatchRows {
  readonly sessions: readonly SessionRow[];
  readonly endedSessions: readonly string[];
  readonly congestion: readonly { id: string; congestion: Congestion }[];
  readonly decisions: readonly StoredDecision[];
  readonly samples: readonly SampleRow[];
  readonly cellEvents: readonly CellEventRow[];
  readonly receipts: readonly ReceiptRow[];
  readonly peerState: readonly PeerStateRow[];
  readonly userPlane: UserPlaneRows;
}

const AT = Prisma.raw(`timestamptz 'epoch' + at * interval '1 millisecond'`);

/** One set-based statement per table: row by row is some fifteen times slower. */
export async function writeBatch(tx: Transaction, state: LiveState, rows: BatchRows): Promise<void> {
  await advanceInstallation(tx, state);
  const write = async (list: readonly unknown[], statement: (json: string) => Prisma.Sql): Promise<void> => {
    if (list.length > 0) await tx.$executeRaw(statement(storableJson(list)));
  };

  await write(
    rows.endedSessions,
    (json) => Prisma.sql`DELETE FROM session WHERE id = ANY (ARRAY(SELECT json_array_elements_text(${json}::json)))`,
  );
  await write(
    rows.sessions,
    (json) => Prisma.sql`
      INSERT INTO session (id, cell, state)
      SELECT id, cell, state FROM jsonb_to_recordset(${json}::jsonb) AS r(id text, cell text, state jsonb)
      ON CONFLICT (id) DO UPDATE SET cell = excluded.cell, state = excluded.state`,
  );
  await write(
    rows.congestion,
    (json) => Prisma.sql`
      UPDATE cell SET congestion = r.congestion
      FROM jsonb_to_recordset(${json}::jsonb) AS r(id text, congestion jsonb) WHERE cell.id = r.id`,
  );
  await write(
    rows.decisions,
    (json) => Prisma.sql`
      INSERT INTO decision (id, at, kind, cause, cell, ue, qci, arp_level, service, critical, detail)
      SELECT id, ${AT}, kind, facts->>'cause', cell, subject->>'ue', (subject->'qci')::smallint,
             (subject->'arp'->'level')::smallint, subject->>'service', (subject->'critical')::boolean, detail - 'id'
      FROM jsonb_array_elements(${json}::jsonb) AS detail,
           jsonb_to_record(detail) AS r(id bigint, at bigint, kind text, cell text, subject jsonb, facts jsonb)`,
  );
  await write(
    rows.samples,
    (json) => Prisma.sql`
      INSERT INTO sample (cell, at, dl_pct, ul_pct, dl_modelled, ul_modelled, level, metrics)
      SELECT cell, ${AT}, "dlPct", "ulPct", "dlModelled", "ulModelled", level, metrics
      FROM json_to_recordset(${json}::json) AS r(cell text, at bigint, "dlPct" float8, "ulPct" float8,
                                                "dlModelled" boolean, "ulModelled" boolean, level smallint, metrics jsonb)
      ON CONFLICT (cell, at) DO UPDATE SET dl_pct = excluded.dl_pct, ul_pct = excluded.ul_pct, level = excluded.level,
                                           dl_modelled = excluded.dl_modelled, ul_modelled = excluded.ul_modelled,
                                           metrics = excluded.metrics
      WHERE excluded.level IS NOT NULL
        AND (sample.level IS NULL OR greatest(excluded.dl_pct, excluded.ul_pct) >= greatest(sample.dl_pct, sample.ul_pct))`,
  );
  await write(
    rows.cellEvents,
    (json) => Prisma.sql`
      INSERT INTO cell_event (cell, at, previous_level, level, load_pct, direction, unrelieved, stuck_at_level, note)
      SELECT cell, ${AT}, "previousLevel", level, "loadPct", direction, unrelieved, "stuckAtLevel", note
      FROM json_to_recordset(${json}::json) AS r(cell text, at bigint, "previousLevel" smallint, level smallint,
                                                "loadPct" float8, direction text, unrelieved text, "stuckAtLevel" smallint,
                                                note text)`,
  );
  await write(
    rows.peerState,
    (json) => Prisma.sql`
      WITH given AS (SELECT * FROM jsonb_to_recordset(${json}::jsonb) AS r(kind text, id text, state jsonb)),
      ended AS (DELETE FROM peer_state USING given
                WHERE given.state IS NULL AND (peer_state.kind, peer_state.id) = (given.kind, given.id))
      INSERT INTO peer_state (kind, id, state) SELECT kind, id, state FROM given WHERE state IS NOT NULL
      ON CONFLICT (kind, id) DO UPDATE SET state = excluded.state`,
  );
  await writeUserPlane(tx, rows.userPlane);
  await write(
    rows.receipts,
    (json) => Prisma.sql`
      INSERT INTO receipt (key, fingerprint, answer, at)
      SELECT key, fingerprint, answer, now()
      FROM json_to_recordset(${json}::json) AS r(key text, fingerprint text, answer text)`,
  );
}

async function advanceInstallation(tx: Transaction, { network, epoch, nextDecisionId }: LiveState): Promise<void> {
  const updated = await tx.$executeRaw`
    UPDATE installation
    SET clock = ${new Date(network.now)}, next_bearer_serial = ${network.nextBearerSerial},
        next_decision_id = ${nextDecisionId}, controls = ${JSON.stringify(network.controls)}::jsonb,
        brake = ${JSON.stringify(network.brake)}::jsonb
    WHERE epoch = ${epoch}`;
  if (updated !== 1) throw new Error('Another writer has taken over the database');
}
