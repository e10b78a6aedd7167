import { Prisma } from './generated/client';
import { storableJson } from './json';
import { packSession } from './packed-session';
import type { BatchRows, SessionRow } from './write-batch';

/** It takes all its rows as one JSON list: row by row is some fifteen times slower. */
type Write = (json: string) => Prisma.Sql;

const AT = Prisma.raw(`timestamptz 'epoch' + at * interval '1 millisecond'`);

/** The writes that a batch needs. They run as parts of one statement, so no two may touch the same row. */
export function writesFor(rows: BatchRows): Prisma.Sql[] {
  const { sessions, peerState, userPlane } = rows;
  const isEnded = ({ state }: { state: object | null }): boolean => state === null;
  const isKept = ({ state }: { state: object | null }): boolean => state !== null;
  const lists: [Write, readonly unknown[]][] = [
    [endSessions, rows.endedSessions],
    [setCongestion, rows.congestion],
    [addDecisions, rows.decisions],
    [putSamples, rows.samples],
    [addCellEvents, rows.cellEvents],
    [endPeerState, peerState.filter(isEnded)],
    [putPeerState, peerState.filter(isKept)],
    [endPlanes, userPlane.sessions.filter(isEnded).map(({ id }) => id)],
    [putPlanes, userPlane.sessions.filter(isKept)],
    [putPlaneCore, userPlane.core ? [userPlane.core] : []],
    [addReceipts, rows.receipts],
  ];
  const writes = lists.flatMap(([write, list]) => (list.length > 0 ? write(storableJson(list)) : []));
  return sessions.length > 0 ? [putSessions(sessions), ...writes] : writes;
}

/** A session to a line, which spares Postgres from parsing them. */
function putSessions(rows: readonly SessionRow[]): Prisma.Sql {
  return Prisma.sql`
    INSERT INTO session (id, cell, state)
    SELECT * FROM ROWS FROM (json_array_elements_text(${storableJson(rows.map(({ id }) => id))}::json),
                             json_array_elements_text(${storableJson(rows.map(({ cell }) => cell))}::json),
                             string_to_table(${rows.map(({ state }) => packSession(state)).join('\n')}, chr(10)))
    ON CONFLICT (id) DO UPDATE SET cell = excluded.cell, state = excluded.state`;
}

const endSessions: Write = (json) => Prisma.sql`
  DELETE FROM session WHERE id = ANY (ARRAY(SELECT json_array_elements_text(${json}::json)))`;

const setCongestion: Write = (json) => Prisma.sql`
  UPDATE cell SET congestion = r.congestion
  FROM jsonb_to_recordset(${json}::jsonb) AS r(id text, congestion jsonb) WHERE cell.id = r.id`;

const addDecisions: Write = (json) => Prisma.sql`
  INSERT INTO decision (id, at, kind, cause, cell, ue, qci, arp_level, service, critical, detail)
  SELECT id, ${AT}, kind, facts->>'cause', cell, subject->>'ue', (subject->'qci')::smallint,
         (subject->'arp'->'level')::smallint, subject->>'service', (subject->'critical')::boolean, detail - 'id'
  FROM jsonb_array_elements(${json}::jsonb) AS detail,
       jsonb_to_record(detail) AS r(id bigint, at bigint, kind text, cell text, subject jsonb, facts jsonb)`;

const putSamples: Write = (json) => Prisma.sql`
  INSERT INTO sample (cell, at, dl_pct, ul_pct, dl_modelled, ul_modelled, level, metrics)
  SELECT cell, ${AT}, "dlPct", "ulPct", "dlModelled", "ulModelled", level, metrics
  FROM json_to_recordset(${json}::json) AS r(cell text, at bigint, "dlPct" float8, "ulPct" float8,
                                            "dlModelled" boolean, "ulModelled" boolean, level smallint, metrics jsonb)
  ON CONFLICT (cell, at) DO UPDATE SET dl_pct = excluded.dl_pct, ul_pct = excluded.ul_pct, level = excluded.level,
                                       dl_modelled = excluded.dl_modelled, ul_modelled = excluded.ul_modelled,
                                       metrics = excluded.metrics
  WHERE excluded.level IS NOT NULL
    AND (sample.level IS NULL OR greatest(excluded.dl_pct, excluded.ul_pct) >= greatest(sample.dl_pct, sample.ul_pct))`;

const addCellEvents: Write = (json) => Prisma.sql`
  INSERT INTO cell_event (cell, at, previous_level, level, load_pct, direction, unrelieved, stuck_at_level, note)
  SELECT cell, ${AT}, "previousLevel", level, "loadPct", direction, unrelieved, "stuckAtLevel", note
  FROM json_to_recordset(${json}::json) AS r(cell text, at bigint, "previousLevel" smallint, level smallint,
                                            "loadPct" float8, direction text, unrelieved text, "stuckAtLevel" smallint,
                                            note text)`;

/** A look-up for each row. As a join, it might be planned for good as a pass over a table that was small at the time. */
const endPeerState: Write = (json) => Prisma.sql`
  DELETE FROM peer_state WHERE ctid = ANY (ARRAY(
    SELECT (SELECT ctid FROM peer_state WHERE (kind, id) = (r.kind, r.id))
    FROM json_to_recordset(${json}::json) AS r(kind text, id text)))`;

const putPeerState: Write = (json) => Prisma.sql`
  INSERT INTO peer_state (kind, id, state)
  SELECT * FROM jsonb_to_recordset(${json}::jsonb) AS r(kind text, id text, state jsonb)
  ON CONFLICT (kind, id) DO UPDATE SET state = excluded.state`;

const endPlanes: Write = (json) => Prisma.sql`
  DELETE FROM user_plane WHERE id = ANY (ARRAY(SELECT json_array_elements_text(${json}::json)))`;

const putPlanes: Write = (json) => Prisma.sql`
  INSERT INTO user_plane (id, state) SELECT * FROM jsonb_to_recordset(${json}::jsonb) AS r(id text, state jsonb)
  ON CONFLICT (id) DO UPDATE SET state = excluded.state`;

const putPlaneCore: Write = (json) => Prisma.sql`
  INSERT INTO user_plane_core (id, state) VALUES (1, ${json}::jsonb->0)
  ON CONFLICT (id) DO UPDATE SET state = excluded.state`;

const addReceipts: Write = (json) => Prisma.sql`
  INSERT INTO receipt (key, fingerprint, answer, at)
  SELECT key, fingerprint, answer, now()
  FROM json_to_recordset(${json}::json) AS r(key text, fingerprint text, answer text)`;
