import type { Transaction } from '@/server/db/client';
import { toJson } from '@/server/db/json';
import type { Actor } from './schemas/roles';

export interface AuditedChange {
  /** The kind of thing, then the verb: "policy.save". */
  readonly action: `${string}.${string}`;
  /** The thing's name. */
  readonly target: string;
  /** One plain sentence, without who or when. */
  readonly summary: string;
  /** Never a secret. */
  readonly before?: object | undefined;
  readonly after?: object | undefined;
}

/** It takes a transaction so that a change and its record stand or fall together. */
export async function audit(
  tx: Transaction,
  actor: Actor,
  changes: AuditedChange | readonly AuditedChange[],
): Promise<void> {
  await tx.auditEntry.createMany({
    data: [changes].flat().map(({ before, after, ...change }) => ({
      ...change,
      actorId: actor.id,
      actorName: actor.name,
      before: before && toJson(before),
      after: after && toJson(after),
    })),
  });
}
