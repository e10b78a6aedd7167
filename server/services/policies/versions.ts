import { InputError } from '@/lib/input-error';
import type { Transaction } from '@/server/db/client';
import { toJson } from '@/server/db/json';
import {
  activatePolicy,
  cellsUnder,
  policySchema,
  Rulebook,
  strandedBearers,
  type Network,
  type Policy,
  type PolicyRef,
} from '@/server/engine';
import { audit, type AuditedChange } from '../audit';
import type { Context } from '../context';
import { ConflictError, NotFoundError } from '../errors';
import type { PolicySave, RollBack } from '../schemas/policies';
import { describeChanges, summariseChanges } from '../schemas/policy-changes';
import type { Actor } from '../schemas/roles';
import { describeStranded, keepsEveryQci } from './stranding';

const VERSIONS_LISTED = 200;

export interface PolicySummary extends PolicyRef {
  readonly cells: number;
}

export interface VersionSummary {
  readonly version: number;
  readonly author: string;
  readonly note: string;
  readonly createdAt: number;
}

export interface PolicyDetail extends PolicyRef {
  readonly policy: Policy;
  readonly activeVersion: number;
  readonly versions: VersionSummary[];
}

export function listPolicies({ runtime }: Context): Promise<PolicySummary[]> {
  return runtime.read((network) =>
    [...network.rulebooks.values()]
      .map(({ ref }) => ({ ...ref, cells: cellsUnder(network, ref.name).length }))
      .sort((a, b) => b.cells - a.cells || a.name.localeCompare(b.name)),
  );
}

/** The active version, unless another is asked for. */
export async function getPolicy({ db }: Context, name: string, version?: number): Promise<PolicyDetail> {
  const head = await db.policy.findUnique({ where: { name } });
  if (!head) throw new NotFoundError(`There is no policy named "${name}".`);
  const [stored, versions] = await Promise.all([
    db.policyVersion.findFirst({ where: { policyName: name, version: version ?? head.activeVersion } }),
    db.policyVersion.findMany({
      where: { policyName: name },
      select: { version: true, author: true, note: true, createdAt: true },
      orderBy: { version: 'desc' },
      take: VERSIONS_LISTED,
    }),
  ]);
  if (!stored) throw new NotFoundError(`Policy "${name}" has no version ${version ?? head.activeVersion}.`);
  return {
    name,
    version: stored.version,
    policy: policySchema.parse(stored.document),
    activeVersion: head.activeVersion,
    versions: versions.map((each) => ({ ...each, createdAt: each.createdAt.getTime() })),
  };
}

/** Stores a new version and puts it into force on the running network. */
export function savePolicy({ runtime, actor }: Context, save: PolicySave): Promise<PolicyRef> {
  return runtime.change((network, tx) => storeVersion(network, tx, actor, save, 'policy.save'));
}

/** History is never rewritten: the earlier version's content becomes a new version. */
export async function rollBackPolicy(context: Context, { version, note, ...target }: RollBack): Promise<PolicyRef> {
  const { policy } = await getPolicy(context, target.name, version);
  const save = { ...target, policy, note: `Rolled back to v${version}${note && `: ${note}`}` };
  return context.runtime.change((network, tx) => storeVersion(network, tx, context.actor, save, 'policy.rollback'));
}

/** A step of a runtime change. */
export async function storeVersion(
  network: Network,
  tx: Transaction,
  actor: Actor,
  { name, policy, note, baseVersion }: PolicySave,
  action: AuditedChange['action'],
): Promise<() => PolicyRef> {
  const active = network.rulebooks.get(name);
  const activeVersion = active?.ref.version ?? 0;
  if (baseVersion !== undefined && baseVersion !== activeVersion) {
    throw new ConflictError(
      baseVersion === 0
        ? `There is already a policy named "${name}".`
        : `Somebody saved v${activeVersion} while you were editing v${baseVersion}. Nothing of yours was stored.`,
    );
  }
  const version = activeVersion + 1;
  const rulebook = new Rulebook({ name, version }, policy);
  const atRisk = active && keepsEveryQci(active, rulebook) ? [] : cellsUnder(network, name);
  const stranded = describeStranded(strandedBearers(atRisk, rulebook), rulebook);
  if (stranded) throw InputError.of([{ field: 'qci', message: `this table ${stranded}` }]);

  await tx.policy.upsert({
    where: { name },
    create: { name, activeVersion: version },
    update: { activeVersion: version },
  });
  await tx.policyVersion.create({
    data: { policyName: name, version, document: toJson(policy), author: actor.name, note },
  });

  const changes = active ? summariseChanges(describeChanges(active.policy, policy)) : 'The policy is new.';
  const summary = `Activated v${version}${note && ` (“${note}”)`}. ${changes}`;
  await audit(tx, actor, { action, target: name, summary, before: active?.policy, after: policy });
  return () => {
    activatePolicy(network, rulebook);
    return rulebook.ref;
  };
}
