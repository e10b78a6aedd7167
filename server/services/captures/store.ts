import { plural } from '@/lib/units';
import type { Db } from '@/server/db/client';
import { fromJson, toJson } from '@/server/db/json';
import { audit } from '../audit';
import {
  totalTraffic,
  type CaptureFacts,
  type CaptureReport,
  type Traffic,
  type UeReport,
  type UeSummary,
} from '../schemas/capture-report';
import type { CaptureSettings } from '../schemas/captures';
import type { Actor } from '../schemas/roles';

export const CAPTURES_KEPT = 100;

interface Named {
  readonly id: string;
  readonly name: string;
}

export interface CaptureListing extends Named {
  readonly author: string;
  readonly createdAt: number;
  readonly settings: CaptureSettings;
  readonly facts: CaptureFacts;
  readonly totals: Traffic & { readonly ues: number };
}

export interface StoredCapture extends CaptureListing {
  readonly ues: UeSummary[];
}

export async function keepCapture(
  db: Db,
  actor: Actor,
  { id, name, settings }: Named & { settings: CaptureSettings },
  { ues, ...facts }: CaptureReport,
): Promise<void> {
  const totals = { ...totalTraffic(ues), ues: ues.length };
  const documents = { settings: toJson(settings), facts: toJson(facts), totals: toJson(totals) };
  const rows = ues.map(({ qfis, rqiPackets, filters, tft, steps, missed, ...summary }, place) => ({
    captureId: id,
    place,
    summary: toJson(summary),
    detail: toJson({ qfis, rqiPackets, filters, tft, steps, missed }),
  }));
  await db.$transaction(async (tx) => {
    await tx.capture.create({ data: { id, name, author: actor.name, ...documents } });
    await tx.captureUe.createMany({ data: rows });
    const summary = `Learnt the filters of ${plural(ues.length, 'UE')} from the capture ${name}.`;
    await audit(tx, actor, { action: 'capture.read', target: name, summary });
    const old = await tx.capture.findMany({
      select: { id: true },
      orderBy: { createdAt: 'desc' },
      skip: CAPTURES_KEPT,
    });
    await tx.capture.deleteMany({ where: { id: { in: old.map((capture) => capture.id) } } });
  });
}

type Row = Awaited<ReturnType<Db['capture']['findFirstOrThrow']>>;

function listingOf({ createdAt, settings, facts, totals, ...named }: Row): CaptureListing {
  const documents = { settings: fromJson<CaptureSettings>(settings), facts: fromJson<CaptureFacts>(facts) };
  return { ...named, ...documents, createdAt: createdAt.getTime(), totals: fromJson(totals) };
}

export async function listStored(db: Db): Promise<CaptureListing[]> {
  return (await db.capture.findMany({ orderBy: { createdAt: 'desc' } })).map(listingOf);
}

export async function findStored(db: Db, id: string): Promise<StoredCapture | undefined> {
  const include = { ues: { select: { summary: true }, orderBy: { place: 'asc' } } } as const;
  const found = await db.capture.findUnique({ where: { id }, include });
  if (!found) return undefined;
  const { ues, ...row } = found;
  return { ...listingOf(row), ues: ues.map(({ summary }) => fromJson(summary)) };
}

/** All of a capture's UEs, or the one at `place`. */
export async function findUeReports(db: Db, captureId: string, place?: number): Promise<UeReport[]> {
  const rows = await db.captureUe.findMany({ where: { captureId, place }, orderBy: { place: 'asc' } });
  return rows.map(({ summary, detail }) => ({
    ...fromJson<UeSummary>(summary),
    ...fromJson<Omit<UeReport, keyof UeSummary>>(detail),
  }));
}

/** Tells whether there was one. */
export function deleteStored(db: Db, actor: Actor, id: string): Promise<boolean> {
  return db.$transaction(async (tx) => {
    const found = await tx.capture.findUnique({ where: { id }, select: { name: true } });
    if (!found || (await tx.capture.deleteMany({ where: { id } })).count === 0) return false;
    const summary = `Removed what was learnt from the capture ${found.name}.`;
    await audit(tx, actor, { action: 'capture.remove', target: found.name, summary });
    return true;
  });
}
