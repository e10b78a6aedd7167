import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { InputError } from '@/lib/input-error';
import { connect, describeTarget } from '@/server/db/connect';
import { nameSchema } from '@/server/engine/schemas/primitives';
import { describeOutcome, type CellLoad, type Outcome } from '@/server/services/schemas/imports';
import type { Mapping } from '@/server/services/schemas/mapping';
import type { Actor } from '@/server/services/schemas/roles';
import { readSamples, type MeasurementFile, type Sample } from '..';
import { loadOf } from '../trace';
import { givingWay } from './give-way';

/** Of the time that storing takes; merging takes the rest. */
const STAGING_SHARE = 0.5;
/** About 2,000 samples. */
const PAGES_PER_STEP = 16;

export interface StoreTask {
  readonly id: number;
  readonly file: MeasurementFile;
  readonly mapping: Mapping;
  readonly actor: Actor;
  readonly databaseUrl: string;
}

interface Merged extends Outcome {
  readonly overlapsImport: number | null;
}

/** One transaction holds the samples, the import's outcome and its audit entry. */
export async function storeFile(task: StoreTask, onProgress: (share: number) => void): Promise<void> {
  const open = (): Promise<pg.Client> => connect(task.databaseUrl, describeTarget(task.databaseUrl));
  const [client, lookout] = await Promise.all([open(), open()]);
  try {
    // So that Postgres stops at once when this thread is ended. It cannot on Windows, and stops after the statement.
    await client.query('SET client_connection_check_interval = 100').catch(() => undefined);
    await client.query('BEGIN; SET LOCAL jit = off');
    const samples = readSamples(task.file, task.mapping, { onProgress: (share) => onProgress(share * STAGING_SHARE) });
    const cells = await stage(client, samples);
    const onMerged = (share: number): void => onProgress(STAGING_SHARE + share * (1 - STAGING_SHARE));
    const merged = await givingWay(client, lookout, () => merge(client, task.id, onMerged));
    await record(client, task, cells, merged);
    await client.query('COMMIT');
  } finally {
    await Promise.all([client.end(), lookout.end()]);
  }
}

/** Into a table of its own, where the slow part of the work is in nobody's way. */
async function stage(client: pg.Client, batches: AsyncIterable<Sample[]>): Promise<CellLoad[]> {
  const tallies = new Map<string, { field: string; samples: number; peakPct: number; sum: number }>();
  const lineOf = (sample: Sample): string => {
    const { cell, at, dlPct = '', ulPct = '', metrics } = sample;
    let tally = tallies.get(cell);
    if (!tally) tallies.set(cell, (tally = { field: csvField(checked(cell)), samples: 0, peakPct: 0, sum: 0 }));
    const load = loadOf(sample);
    tally.samples += 1;
    tally.sum += load;
    tally.peakPct = Math.max(tally.peakPct, load);
    return `${tally.field},${new Date(at).toISOString()},${dlPct},${ulPct},${metrics ? csvField(JSON.stringify(metrics)) : ''}\n`;
  };
  async function* lines(): AsyncGenerator<string> {
    for await (const batch of batches) yield batch.map(lineOf).join('');
  }

  await client.query(`CREATE TEMPORARY TABLE arriving
    (cell text, at timestamptz(3), dl_pct float8, ul_pct float8, metrics jsonb) ON COMMIT DROP`);
  await pipeline(lines, client.query(copyFrom('COPY arriving FROM STDIN (FORMAT csv)')));
  await client.query('ANALYZE arriving (cell, at)');
  return [...tallies].map(([cell, { samples, peakPct, sum }]) => ({ cell, samples, peakPct, meanPct: sum / samples }));
}

function csvField(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

function checked(cell: string): string {
  const fault = nameSchema.safeParse(cell).error?.issues[0];
  if (fault) throw new InputError(`"${cell.slice(0, 60)}" cannot be the name of a cell: ${fault.message}.`);
  return cell;
}

/** What is stored already stays as it is. */
async function merge(client: pg.Client, id: number, onProgress: (share: number) => void): Promise<Merged> {
  const differs = (pct: string): string =>
    `(arriving.${pct} IS NOT NULL AND coalesce(abs(arriving.${pct} - sample.${pct}) > 1e-6, true))`;
  const { rows } = await client.query<Omit<Merged, 'added'>>(`
    WITH known AS (
      DELETE FROM arriving USING sample WHERE sample.cell = arriving.cell AND sample.at = arriving.at
      RETURNING sample.import_id, ${differs('dl_pct')} OR ${differs('ul_pct')}
                OR NOT coalesce(sample.metrics, '{}') @> coalesce(arriving.metrics, '{}') AS differs)
    SELECT count(*)::int AS "alreadyStored", (count(*) FILTER (WHERE differs))::int AS differing,
           mode() WITHIN GROUP (ORDER BY nullif(import_id, 0)) AS "overlapsImport"
    FROM known`);
  const added = await addArrivals(client, id, onProgress);
  return { alreadyStored: 0, differing: 0, overlapsImport: null, ...rows[0], added };
}

/** In short steps, between which the thread can give way to commands. */
async function addArrivals(client: pg.Client, id: number, onProgress: (share: number) => void): Promise<number> {
  const { rows } = await client.query<{ pages: number }>(
    `SELECT (pg_relation_size('arriving') / current_setting('block_size')::int)::int AS pages`,
  );
  const pages = rows[0]?.pages ?? 0;
  let added = 0;
  for (let page = 0; page < pages; page += PAGES_PER_STEP) {
    const { rowCount } = await client.query(
      `INSERT INTO sample (cell, at, dl_pct, ul_pct, dl_modelled, ul_modelled, metrics, import_id)
       SELECT cell, at, dl_pct, ul_pct, false, false, metrics, $1 FROM arriving WHERE ctid >= $2 AND ctid < $3`,
      [id, `(${page},0)`, `(${page + PAGES_PER_STEP},0)`],
    );
    added += rowCount ?? 0;
    onProgress(page / pages);
  }
  return added;
}

async function record(
  client: pg.Client,
  { id, file, actor }: StoreTask,
  cells: CellLoad[],
  merged: Merged,
): Promise<void> {
  const { added, alreadyStored, differing, overlapsImport } = merged;
  const { rowCount } = await client.query(
    `UPDATE file_import SET state = 'stored', cells = $2, added = $3, already_stored = $4, differing = $5, overlaps_import = $6
     WHERE id = $1 AND state = 'running'`,
    [id, JSON.stringify(cells), added, alreadyStored, differing, overlapsImport],
  );
  if (rowCount !== 1) throw new Error('The import was given up before its samples were stored');
  await client.query(
    `INSERT INTO audit_entry (actor_id, actor_name, action, target, summary) VALUES ($1, $2, 'import.add', $3, $4)`,
    [actor.id, actor.name, file.name, describeOutcome(merged)],
  );
}
