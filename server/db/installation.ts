import { randomBytes } from 'node:crypto';
import { InputError } from '@/lib/input-error';
import { SHIPPED_POLICIES } from '@/server/engine';
import type { Db } from './client';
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
  const stored = await db.$transaction(async (tx) => {
    const { count } = await tx.installation.createMany({
      data: { kind, pseudonymKey: randomBytes(16), clock: new Date(0) },
      skipDuplicates: true,
    });
    for (const [name, policy] of count > 0 ? SHIPPED_POLICIES : []) {
      const first = { version: 1, document: toJson(policy), author: 'Headroom', note: 'As shipped' };
      await tx.policy.create({ data: { name, activeVersion: 1, versions: { create: first } } });
    }
    return tx.installation.findFirstOrThrow();
  });
  if (stored.kind !== kind) {
    throw new InputError(
      `This database holds ${CONTENTS[stored.kind as InstallationKind]}, so it cannot take ${CONTENTS[kind]}. Use another database.`,
    );
  }
  return { kind, pseudonymKey: stored.pseudonymKey };
}
