import type { Db } from '@/server/db/client';
import { fromJson, toJson } from '@/server/db/json';
import { audit } from '../audit';
import { STORY_CARDS, type RunInputs, type RunOutcome } from '../schemas/lab';
import type { Actor } from '../schemas/roles';

export const RUNS_KEPT = 2_000;
const RUNS_LISTED = 30;

export interface StoredRun {
  readonly id: string;
  readonly inputs: RunInputs;
  readonly outcome: RunOutcome;
  readonly author: string;
  readonly createdAt: number;
}

export interface RunSummary extends Pick<StoredRun, 'id' | 'author' | 'createdAt'> {
  readonly story: string;
  readonly seed: number;
  readonly labels: string[];
  readonly verdict: string;
}

/** Tells whether there is such a run. */
export async function markUsed(db: Db, id: string): Promise<boolean> {
  return (await db.labRun.updateMany({ where: { id }, data: { usedAt: new Date() } })).count > 0;
}

export async function openRun(db: Db, id: string): Promise<StoredRun | undefined> {
  const row = (await markUsed(db, id)) && (await db.labRun.findUnique({ where: { id } }));
  if (!row) return undefined;
  const { author, createdAt, inputs, outcome } = row;
  return { id, author, createdAt: createdAt.getTime(), inputs: fromJson(inputs), outcome: fromJson(outcome) };
}

/** A shipped story has no actor: opening one is nobody's change. */
export async function keepRun(
  db: Db,
  id: string,
  inputs: RunInputs,
  outcome: RunOutcome,
  actor?: Actor,
): Promise<void> {
  const { story, seed, sides } = inputs;
  const labels = sides.map(({ label }) => label);
  const documents = { inputs: toJson(inputs), outcome: toJson(outcome) };
  await db.$transaction(async (tx) => {
    const { count } = await tx.labRun.createMany({
      data: { id, story, seed, labels, verdict: outcome.verdict, author: actor?.name ?? 'Headroom', ...documents },
      skipDuplicates: true,
    });
    if (actor && count > 0) {
      const summary = `Ran "${STORY_CARDS[story].title}" in the Lab: ${labels.join(' against ')}.`;
      await audit(tx, actor, { action: 'lab.run', target: id, summary });
    }
    const unused = await tx.labRun.findMany({ select: { id: true }, orderBy: { usedAt: 'desc' }, skip: RUNS_KEPT });
    await tx.labRun.deleteMany({ where: { id: { in: unused.map((run) => run.id) } } });
  });
}

export async function listRuns(db: Db): Promise<RunSummary[]> {
  const rows = await db.labRun.findMany({
    omit: { inputs: true, outcome: true, usedAt: true },
    orderBy: { createdAt: 'desc' },
    take: RUNS_LISTED,
  });
  return rows.map((row) => ({ ...row, createdAt: row.createdAt.getTime() }));
}
