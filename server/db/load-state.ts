import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  cellSchema,
  controlsSchema,
  Network,
  policySchema,
  Rulebook,
  type Brake,
  type Congestion,
} from '@/server/engine';
import type { UserPlane } from '@/server/flows';
import type { Db, Transaction } from './client';
import type { Session as StoredSession } from './generated/client';
import { fromJson } from './json';
import { unpackSession } from './packed-session';
import { loadUserPlane } from './user-plane';

const SESSIONS_PER_PAGE = 2_000;
const LOAD_TIMEOUT_MS = 600_000;

export interface LiveState {
  readonly network: Network;
  readonly plane: UserPlane;
  readonly epoch: number;
  nextDecisionId: number;
}

/** Reads what was stored. No command is run again, so a change of rules cannot rewrite history. */
export function loadState(db: Db): Promise<LiveState> {
  return db.$transaction(
    async (tx) => {
      // This also waits out any commit whose outcome is still open, since each one locks this row.
      const installation = await tx.installation.update({ where: { id: 1 }, data: { epoch: { increment: 1 } } });
      const network = new Network();
      await loadPolicies(tx, network);
      await loadCells(tx, network);
      await loadSessions(tx, network);
      network.now = installation.clock.getTime();
      network.controls = controlsSchema.parse(installation.controls ?? {});
      network.brake = fromJson<Brake | null>(installation.brake) ?? network.brake;
      network.nextBearerSerial = Number(installation.nextBearerSerial);
      const plane = await loadUserPlane(tx, network);
      return { network, plane, epoch: installation.epoch, nextDecisionId: Number(installation.nextDecisionId) };
    },
    { timeout: LOAD_TIMEOUT_MS },
  );
}

async function loadPolicies(tx: Transaction, network: Network): Promise<void> {
  const active = await tx.$queryRaw<{ name: string; version: number; document: unknown }[]>`
    SELECT name, version, document
    FROM policy JOIN policy_version ON policy_name = name AND version = active_version`;
  for (const { name, version, document } of active) {
    // Parsing fills in the defaults of fields that are newer than the document.
    network.rulebooks.set(name, new Rulebook({ name, version }, policySchema.parse(document)));
  }
}

async function loadCells(tx: Transaction, network: Network): Promise<void> {
  for (const row of await tx.cell.findMany()) {
    const rulebook = network.rulebooks.get(row.policyName);
    if (!rulebook) throw new Error(`The stored cell ${row.id} has no policy`);
    network.addCell(cellSchema.parse(row.config), rulebook, fromJson<Congestion | null>(row.congestion) ?? undefined);
  }
}

/** Postgres reads each page while the one before it is unpacked, and no more than those two are ever held. */
async function loadSessions(tx: Transaction, network: Network): Promise<void> {
  await tx.$executeRaw`DECLARE sessions CURSOR FOR SELECT id, cell, state FROM session`;
  const fetchPage = async (): Promise<StoredSession[]> =>
    tx.$queryRawUnsafe(`FETCH ${SESSIONS_PER_PAGE} FROM sessions`);
  for (let page = await fetchPage(); page.length > 0;) {
    [page] = await Promise.all([fetchPage(), nextTurn(page).then((rows) => openSessions(network, rows))]);
  }
}

function openSessions(network: Network, rows: readonly StoredSession[]): void {
  for (const row of rows) {
    const cell = network.cells.get(row.cell);
    if (!cell) throw new Error(`A stored session is in the unknown cell ${row.cell}`);
    network.openSession(cell, unpackSession(row.id, row.state));
  }
}
