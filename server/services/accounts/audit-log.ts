import type { Context } from '../context';
import { NotFoundError } from '../errors';
import type { AuditSearch } from './schemas/audit';

export interface AuditRow {
  readonly id: number;
  readonly at: number;
  readonly actorId: string;
  readonly actorName: string;
  readonly action: string;
  readonly target: string;
  readonly summary: string;
}

export interface AuditDetail extends AuditRow {
  readonly before: unknown;
  readonly after: unknown;
}

/** Newest first. */
export async function pageAudit(
  { db }: Context,
  { who, kind, text, before, limit }: AuditSearch,
): Promise<{ items: AuditRow[]; next: number | null }> {
  const holdsText = text ? ({ contains: literal(text), mode: 'insensitive' } as const) : undefined;
  const found = await db.auditEntry.findMany({
    where: {
      id: { lt: before },
      actorId: who,
      action: kind === undefined ? undefined : { startsWith: `${literal(kind)}.` },
      OR: holdsText && [{ target: holdsText }, { summary: holdsText }, { actorName: holdsText }],
    },
    omit: { before: true, after: true },
    orderBy: { id: 'desc' },
    take: limit + 1,
  });
  const items = found.slice(0, limit).map(toRow);
  return { items, next: found.length > limit ? (items.at(-1)?.id ?? null) : null };
}

export async function getAuditEntry({ db }: Context, id: number): Promise<AuditDetail> {
  const entry = await db.auditEntry.findUnique({ where: { id } });
  if (!entry) throw new NotFoundError(`The audit log has no entry ${id}.`);
  return { ...toRow(entry), before: entry.before, after: entry.after };
}

/** What there is to filter by. */
export async function auditChoices({
  db,
}: Context): Promise<{ actors: { id: string; name: string }[]; kinds: string[] }> {
  const groups = await db.auditEntry.groupBy({ by: ['actorId', 'actorName', 'action'], orderBy: { actorName: 'asc' } });
  const names = new Map(groups.map(({ actorId, actorName }) => [actorId, actorName]));
  return {
    actors: [...names].map(([id, name]) => ({ id, name })),
    kinds: [...new Set(groups.map(({ action }) => action.replace(/\..*/, '')))].sort(),
  };
}

function toRow({ id, at, ...rest }: Omit<AuditRow, 'id' | 'at'> & { id: bigint; at: Date }): AuditRow {
  return { ...rest, id: Number(id), at: at.getTime() };
}

/** Prisma passes LIKE's wildcards through. */
function literal(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}
