import { randomBytes } from 'node:crypto';
import { InputError } from '@/lib/input-error';
import { SHIPPED_POLICIES, type Policy } from '@/server/engine';
import type { Db } from './client';
import type { Prisma } from './generated/client';
import { toJson } from './json';

export type InstallationKind = 'real' | 'demo' | 'replay';

export interface Installation {
  readonly kind: InstallationKind;
  readonly pseudonymKey: Uint8Array;
}

const CONTENTS: Record<InstallationKind, string> = {
  real: "a real network's data",
  demo: 'the simulated town of --demo',
  replay: 'the modelled bearers of --replay',
};

/** Gives a new database its identity and the shipped policies, and keeps an old one to its kind. */
export async function claimInstallation(db: Db, kind: InstallationKind): Promise<Installation> {
  // An insert would wait for the active instance's commit, which never comes if that is frozen.
  const known = await db.installation.findFirst();
  const stored =
    known ??
    (await db.$transaction(async (tx) => {
      const { count } = await tx.installation.createMany({
        data: { kind, pseudonymKey: randomBytes(16), clock: new Date(0) },
        skipDuplicates: true,
      });
      for (const [name, policy] of count > 0 ? SHIPPED_POLICIES : []) {
        const first = { version: 1, author: 'Headroom', ...firstVersion(policy, kind) };
        await tx.policy.create({ data: { name, activeVersion: 1, versions: { create: first } } });
      }
      return tx.installation.findFirstOrThrow();
    }));
  if (stored.kind !== kind) {
    throw new InputError(
      `This database holds ${CONTENTS[stored.kind as InstallationKind]}, so it cannot take ${CONTENTS[kind]}. Use another database.`,
    );
  }
  return { kind, pseudonymKey: stored.pseudonymKey };
}

/** The demo's cells report every few seconds. Without holds, each dip in load would end an episode and its alarm. */
function firstVersion(policy: Policy, kind: InstallationKind): { document: Prisma.InputJsonValue; note: string } {
  if (kind !== 'demo') return { document: toJson(policy), note: 'As shipped' };
  const levels = policy.levels.map((row) => ({ ...row, exitHoldSeconds: row.level === 1 ? 60 : 30 }));
  return { document: toJson({ ...policy, levels }), note: 'As shipped, with exit holds' };
}
