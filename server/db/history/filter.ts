import type { DecisionKind } from '@/server/engine';
import { Prisma } from '../generated/client';
import type { Span } from './spans';

export interface DecisionFilter {
  readonly kinds?: readonly DecisionKind[];
  readonly id?: number;
  /** From is included, to is not. */
  readonly from?: number;
  readonly to?: number;
  readonly cause?: string;
  readonly service?: string;
  readonly arp?: number;
  readonly cell?: string;
  readonly ue?: string;
  readonly critical?: boolean;
}

/** The columns that make a decision's sort. A network has some dozens of sorts, however many decisions. */
export const SORT = Prisma.raw('arp_level, critical, kind, cause, service');

export function spanOf({ from = -Infinity, to = Infinity }: DecisionFilter): Span {
  return { from, to };
}

/** All but the times. */
export function matching(filter: DecisionFilter): Prisma.Sql {
  const when = <Value>(value: Value | undefined, condition: (value: Value) => Prisma.Sql): Prisma.Sql[] =>
    value === undefined ? [] : [condition(value)];
  return Prisma.join(
    [
      Prisma.sql`true`,
      ...when(filter.kinds, (kinds) => Prisma.sql`kind IN (${Prisma.join(kinds)})`),
      ...when(filter.id, (id) => Prisma.sql`id = ${id}`),
      ...when(filter.cause, (cause) => Prisma.sql`cause = ${cause}`),
      ...when(filter.service, (service) => Prisma.sql`service = ${service}`),
      ...when(filter.arp, (arp) => Prisma.sql`arp_level = ${arp}`),
      ...when(filter.cell, (cell) => Prisma.sql`cell = ${cell}`),
      ...when(filter.ue, (ue) => Prisma.sql`ue = ${ue}`),
      ...when(filter.critical, (critical) => Prisma.sql`critical = ${critical}`),
    ],
    ' AND ',
  );
}
