import type { Congestion, Decision, Direction, Metrics, Session, Unrelieved } from '@/server/engine';
import type { Core, SessionPlane } from '@/server/flows';
import { writesFor } from './batch-writes';
import { Prisma } from './generated/client';
import type { LiveState } from './load-state';
import type { PeerStateRow } from './peer-state';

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

export interface UserPlaneRows {
  /** A null state removes the row. */
  readonly sessions: readonly { readonly id: string; readonly state: SessionPlane | null }[];
  /** Undefined where it has not changed. */
  readonly core: Core | undefined;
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

/**
 * One statement for it all, since a small batch costs little but its round trips. Under any other epoch it would leave
 * that column null, which Postgres refuses, and so nothing is stored.
 */
export function statementFor(state: LiveState, rows: BatchRows): Prisma.Sql {
  const { network, epoch, nextDecisionId } = state;
  const writes = writesFor(rows).map((write, index) => Prisma.sql`${Prisma.raw(`write_${index}`)} AS (${write})`);
  return Prisma.sql`
    ${writes.length > 0 ? Prisma.join(writes, ', ', 'WITH ') : Prisma.empty}
    UPDATE installation
    SET epoch = CASE WHEN epoch = ${epoch} THEN epoch END,
        clock = ${new Date(network.now).toISOString()}::timestamptz, next_bearer_serial = ${network.nextBearerSerial},
        next_decision_id = ${nextDecisionId}, controls = ${JSON.stringify(network.controls)}::jsonb,
        brake = ${JSON.stringify(network.brake)}::jsonb
    WHERE id = 1`;
}
