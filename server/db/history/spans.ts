import { Prisma } from '../generated/client';

/** From is included, to is not. Either may be infinite. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export function floorTo(ms: number, stepMs: number): number {
  return Math.floor(ms / stepMs) * stepMs;
}

export function ceilTo(ms: number, stepMs: number): number {
  return Math.ceil(ms / stepMs) * stepMs;
}

export function within({ from, to }: Span): Prisma.Sql {
  const start = from === -Infinity ? Prisma.sql`true` : Prisma.sql`at >= ${new Date(from)}`;
  return to === Infinity ? start : Prisma.sql`${start} AND at < ${new Date(to)}`;
}
