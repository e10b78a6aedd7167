import { InputError } from '@/lib/input-error';
import { MINUTE_MS } from '@/lib/time';
import { formatCount, listInWords } from '@/lib/units';
import type { Db } from '@/server/db/client';
import { Prisma } from '@/server/db/generated/client';
import { ConflictError } from '../../errors';
import { MOST_CELLS, type Period } from '../../schemas/what-if';

const MOST_SAMPLES = 50_000_000;
/** A cell's samples are held at once. This is more than a month of a report every five seconds. */
const MOST_SAMPLES_OF_A_CELL = 600_000;
/** Of `network_load`. */
const BUCKET_MS = 10 * MINUTE_MS;
const NAMES_QUOTED = 5;

/** The samples of one import, or with `importId` 0 those that came as reports. Its ends are to ten minutes. */
export interface Holding {
  readonly importId: number;
  /** The file's. */
  readonly name?: string | undefined;
  readonly from: number;
  readonly to: number;
  readonly samples: number;
}

export interface CellSurvey {
  readonly cell: string;
  readonly samples: number;
  /** Changes with any of its samples. */
  readonly digest: string;
}

/** Of the imports that are whole: one that is being removed is not. */
export async function fileNames(db: Db): Promise<Map<number, string>> {
  const files = await db.fileImport.findMany({
    select: { id: true, name: true },
    where: { state: { in: ['stored', 'done'] } },
  });
  return new Map(files.map(({ id, name }) => [id, name]));
}

/** The latest import first, and the reports last. */
export async function listHoldings(db: Db): Promise<Holding[]> {
  const names = await fileNames(db);
  const rows = await db.networkLoad.groupBy({
    where: { importId: { in: [0, ...names.keys()] } },
    by: 'importId',
    _min: { at: true },
    _max: { at: true },
    _sum: { samples: true },
    orderBy: { importId: 'desc' },
  });
  return rows.map(({ importId, _min, _max, _sum }) => ({
    importId,
    name: names.get(importId),
    from: Number(_min.at),
    to: Number(_max.at) + BUCKET_MS,
    samples: _sum.samples ?? 0,
  }));
}

/** The samples of a period that have a load. */
export class PeriodSamples {
  private constructor(
    private readonly db: Db,
    private readonly within: Prisma.Sql,
    private readonly roughCount: number,
  ) {}

  static async open(db: Db, period: Period): Promise<PeriodSamples> {
    const where =
      period.kind === 'import'
        ? { importId: period.importId }
        : { at: { gt: new Date(period.from - BUCKET_MS), lt: new Date(period.to) } };
    const held = await db.networkLoad.aggregate({
      where,
      _min: { at: true },
      _max: { at: true },
      _sum: { samples: true },
    });
    // An import's times are given too, so that a cell's samples are found by the primary key.
    const { from, to } =
      period.kind === 'import' ? { from: Number(held._min.at), to: Number(held._max.at) + BUCKET_MS } : period;
    const source = period.kind === 'import' ? Prisma.sql`AND import_id = ${period.importId}` : Prisma.empty;
    const within = Prisma.sql`
      at >= ${new Date(from)} AND at < ${new Date(to)} ${source} AND (dl_pct IS NOT NULL OR ul_pct IS NOT NULL)`;
    return new PeriodSamples(db, within, held._sum.samples ?? 0);
  }

  /** Hops from one name to the next in the index, rather than reading every sample. */
  async cellNames(): Promise<string[]> {
    const rows = await this.db.$queryRaw<{ name: string }[]>`
      WITH RECURSIVE names (name) AS (
        SELECT min(cell) FROM sample
        UNION ALL SELECT (SELECT min(cell) FROM sample WHERE cell > name) FROM names WHERE name IS NOT NULL)
      SELECT name FROM names, LATERAL (SELECT FROM sample WHERE cell = name AND ${this.within} LIMIT 1) AS found`;
    return rows.map(({ name }) => name);
  }

  /** Those with most samples first. Refuses what cannot be replayed. */
  async survey(chosen: readonly string[] | undefined): Promise<CellSurvey[]> {
    if (!chosen) requireFew(this.roughCount, MOST_SAMPLES, 'This period has', 'samples');
    const among = chosen ? Prisma.sql`AND cell = ANY (${chosen}::text[])` : Prisma.empty;
    const cells = await this.db.$queryRaw<CellSurvey[]>`
      SELECT cell, count(*)::int AS samples, bit_xor(hash_record_extended(sample, 0))::text AS digest
      FROM sample WHERE ${this.within} ${among} GROUP BY cell ORDER BY samples DESC, cell`;

    const found = new Set(cells.map(({ cell }) => cell));
    const missing = (chosen ?? []).filter((cell) => !found.has(cell)).map((cell) => `"${cell}"`);
    if (missing.length > NAMES_QUOTED) missing.splice(NAMES_QUOTED, Infinity, `${missing.length - NAMES_QUOTED} more`);
    if (missing.length > 0) throw new InputError(`This period has no samples of ${listInWords(missing, 'or')}.`);
    const [fullest] = cells;
    if (!fullest) throw new InputError('This period has no samples. Choose another, or import a file.');
    const total = cells.reduce((sum, { samples }) => sum + samples, 0);
    requireFew(total, MOST_SAMPLES, 'These cells have', 'samples');
    requireFew(cells.length, MOST_CELLS, 'This period has', 'cells');
    requireFew(fullest.samples, MOST_SAMPLES_OF_A_CELL, `"${fullest.cell}" has`, 'samples');
    return cells;
  }

  /** As the JSON of `StoredSample`s. */
  async read(cell: string): Promise<string> {
    const [row] = await this.db.$queryRaw<{ samples: string | null }[]>`
      SELECT json_agg(json_build_array(
        round(date_part('epoch', at) * 1000), dl_pct, ul_pct, metrics, import_id,
        CASE WHEN dl_pct IS NULL OR ul_pct > dl_pct THEN ul_modelled ELSE dl_modelled END) ORDER BY at)::text AS samples
      FROM sample WHERE cell = ${cell} AND ${this.within}`;
    if (!row?.samples) throw new ConflictError(`The samples of "${cell}" were deleted during the run.`);
    return row.samples;
  }
}

function requireFew(count: number, most: number, subject: string, noun: string): void {
  if (count <= most) return;
  const excess = `${subject} ${formatCount(count)} ${noun}, and the limit is ${formatCount(most)}.`;
  throw new InputError(`${excess} Choose a shorter period or fewer cells.`);
}
