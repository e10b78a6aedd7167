import type { Prisma } from './generated/client';

/** Prisma's JSON type rejects interfaces and optional fields, though it stores them well. */
export function toJson(value: object): Prisma.InputJsonValue {
  return value;
}

/** For documents that only this program writes. */
// oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- the one place for this cast
export function fromJson<Stored>(value: Prisma.JsonValue): Stored {
  return value as Stored;
}
