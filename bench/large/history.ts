import type pg from 'pg';
import { DAY_MS, HOUR_MS } from '@/lib/time';
import { connect } from '@/server/db/connect';
import { boundsOf, missingPartitions, type Partition } from '@/server/db/history/partitions';
import { rollUpDecisions } from '@/server/db/history/roll-up';
import { claimInstallation } from '@/server/db/installation';
import { openDatabase } from '@/server/db/open';
import { apply, cellSchema, commandSchema, createNetwork, SHIPPED_POLICIES } from '@/server/engine';
import type { CommandInput, Decision, DecisionKind } from '@/server/engine';
import { arrivalOf, cellConfig, cellName, CELLS, DECISIONS, SCALE, UES } from './population';

const MONTH_MS = 30 * DAY_MS;
/** The last hour is an incident, at some fifteen times the month's rate. */
const INCIDENT_SHARE = 0.02;
const ALARMS = Math.round(50_000 * SCALE);
const PERCENT_BY_KIND: [DecisionKind, number][] = [
  ['DROP', 45],
  ['REFUSAL', 35],
  ['THROTTLE', 15],
  ['ADMISSION', 5],
];
const PATTERNS = 1_000;
/** A tenth of the cells have nearly half the trouble. */
const TROUBLED_CELL = `'Site-' || floor(${CELLS} * random() ^ 3)`;

/** Real decisions, from cells that fill up. The history repeats them with other times, cells and UEs. */
function patterns(): Decision[] {
  const cells = Array.from({ length: 10 }, (_, index) =>
    cellSchema.parse({ ...cellConfig(index), dlKbps: 200_000, gbrDlKbps: 25_000 }),
  );
  const network = createNetwork(SHIPPED_POLICIES, cells);
  const made: Decision[] = [];
  const play = (command: CommandInput): void =>
    void made.push(...apply(network, commandSchema.parse(command)).decisions);
  for (let ue = 0; ue < 6_000; ue += 1) {
    arrivalOf(ue, cellName(ue % cells.length)).forEach(play);
    if (ue > 3_000 && ue % 31 === 0) play({ op: 'report', cell: cellName(ue % 10), dlPct: 70 + (ue % 45), ulPct: 30 });
  }
  return PERCENT_BY_KIND.flatMap(([kind, percent]) => {
    const ofKind = made.filter((decision) => decision.kind === kind);
    if (ofKind.length === 0) throw new Error(`The patterns hold no ${kind}`);
    const wanted = (PATTERNS * percent) / 100;
    return Array.from(
      { length: wanted },
      (_, index) => ofKind[Math.floor((index * ofKind.length) / wanted)] ?? [],
    ).flat();
  });
}

/** Past days are only ever read, so they are spared the write-ahead log. Indexes are built as a day is attached. */
async function fillDay(client: pg.Client, day: Partition, now: number): Promise<void> {
  const calm = { start: now - MONTH_MS, spanMs: MONTH_MS - HOUR_MS, before: 0 };
  const calmCount = Math.round(DECISIONS * (1 - INCIDENT_SHARE));
  const incident = { start: now - HOUR_MS, spanMs: HOUR_MS, before: calmCount, count: DECISIONS - calmCount };
  await client.query(`CREATE ${day.to < now ? 'UNLOGGED' : ''} TABLE ${day.name} (LIKE decision)`);
  for (const { start, spanMs, before, count } of [{ ...calm, count: calmCount }, incident]) {
    const countBy = (at: number): number => Math.min(count, Math.max(0, Math.ceil(((at - start) * count) / spanMs)));
    await client.query(`
      INSERT INTO ${day.name}
      SELECT id, to_timestamp(ms / 1000.0), kind, cause, cell, ue, qci, arp_level, service, critical,
             detail || jsonb_build_object('at', ms, 'cell', cell, 'subject', subject || jsonb_build_object('ue', ue))
      FROM (SELECT ${before} + n + 1 AS id, ${start} + n * ${spanMs} / ${count} AS ms, ${TROUBLED_CELL} AS cell,
                   '00101' || lpad((floor(random() * ${UES})::bigint * 7654321 % 10000000000)::text, 10, '0') AS ue,
                   floor(random() * ${PATTERNS})::int + 1 AS place
            FROM generate_series(${countBy(day.from)}::bigint, ${countBy(day.to) - 1}) AS n OFFSET 0) AS made
      JOIN pattern USING (place)`);
  }
  for (const columns of ['at, id', 'cell, at, id', 'ue, at, id', 'arp_level, critical, kind, cause, service, at, id'])
    await client.query(`CREATE INDEX ON ${day.name} (${columns})`);
  await client.query(`ALTER TABLE decision ATTACH PARTITION ${day.name} ${boundsOf(day)}`);
}

async function fillDays(url: string, days: Partition[], now: number): Promise<void> {
  const client = await connect(url, "the benchmark's database");
  await client.query(`SET maintenance_work_mem = '256MB'; SET work_mem = '64MB'; SET enable_mergejoin = off`);
  await client.query(
    `CREATE TEMPORARY TABLE pattern AS
     SELECT place::int, detail, subject, kind, facts->>'cause' AS cause, (subject->'qci')::smallint AS qci,
            (subject->'arp'->'level')::smallint AS arp_level, subject->>'service' AS service,
            (subject->'critical')::boolean AS critical
     FROM jsonb_array_elements($1) WITH ORDINALITY AS given(detail, place),
          jsonb_to_record(detail) AS r(kind text, subject jsonb, facts jsonb)`,
    [JSON.stringify(patterns())],
  );
  await client.query('ANALYZE pattern');
  for (let day = days.shift(); day; day = days.shift()) await fillDay(client, day, now);
  await client.end();
}

/** Every cell, each quarter of an hour for a day and each minute for the last hour; the first cells, all month. */
function samplesUpTo(now: number): string {
  const series = (cells: number, from: string, to: string, step: string): string => `
    INSERT INTO sample (cell, at, dl_pct, ul_pct, dl_modelled, ul_modelled, level)
    SELECT 'Site-' || cell, at, 20 + 60 * random(), 10 + 30 * random(), false, false, 0
    FROM to_timestamp(${now / 1_000}) AS now,
         generate_series(now - interval '${from}', now - interval '${to}', '${step}') AS at,
         generate_series(0, ${cells - 1}) AS cell ORDER BY at;`;
  return [
    series(Math.ceil(100 * SCALE), '30 days', '1455 minutes', '15 minutes'),
    series(CELLS, '24 hours', '75 minutes', '15 minutes'),
    series(CELLS, '1 hour', '1 minute', '1 minute'),
  ].join('');
}

function alarmsUpTo(now: number): string {
  return `
    INSERT INTO alarm (id, kind, cell, rank, acknowledged, shelved, cleared_at, detail)
    SELECT id, 'CONGESTION', cell, 1, false, false, to_timestamp((ms + ${HOUR_MS}) / 1000.0),
           jsonb_build_object('id', id, 'cell', cell, 'raisedAt', ms, 'clearedAt', ms + ${HOUR_MS}) || '{
             "kind": "CONGESTION", "severity": "minor", "peakSeverity": "minor", "acknowledged": null, "shelved": null,
             "facts": {"level": 0, "peakLevel": 2, "load": {"pct": 90, "direction": "DL"}, "stuck": null,
                       "observed": "never", "policy": {"name": "default", "version": 1}}}'
    FROM (SELECT id, ${TROUBLED_CELL} AS cell, ${now - MONTH_MS} + id * ${MONTH_MS - HOUR_MS} / ${ALARMS} AS ms
          FROM generate_series(1::bigint, ${ALARMS}) AS id) AS made;
    UPDATE alarm_progress SET detail = detail || '{"alarm": ${ALARMS}, "decision": ${DECISIONS}}'`;
}

/** A month that ends now, written straight into Postgres and then rolled up as the server would have. */
export async function fillHistory(url: string): Promise<void> {
  const database = await openDatabase({ databaseUrl: url, dataDir: '' });
  const { db } = database;
  const client = await connect(url, "the benchmark's database");
  try {
    await claimInstallation(db, 'real');
    const now = Date.now();
    const month = { from: now - MONTH_MS, to: now };
    for (const day of missingPartitions('sample', [], month, MONTH_MS))
      await client.query(`CREATE TABLE ${day.name} PARTITION OF sample ${boundsOf(day)}`);
    const days = missingPartitions('decision', [], month, MONTH_MS);
    await Promise.all([fillDays(url, days, now), fillDays(url, days, now), client.query(samplesUpTo(now))]);
    await client.query(alarmsUpTo(now));
    await db.installation.updateMany({ data: { clock: new Date(now), nextDecisionId: DECISIONS + 1 } });
    await client.query('SET default_statistics_target = 20; ANALYZE');
    await rollUpDecisions(db);
    await client.query('VACUUM ANALYZE decision_count');
  } finally {
    await client.end();
    await database.close();
  }
}
