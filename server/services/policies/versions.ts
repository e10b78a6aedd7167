import { InputError } from '@/lib/input-error';
import { toJson } from '@/server/db/json';
import {
  activatePolicy,
  cellsUnder,
  policySchema,
  Rulebook,
  strandedBearers,
  type Policy,
  type PolicyRef,
} from '@/server/engine';
import type { Context } from '../context';
import { ConflictError, NotFoundError } from '../errors';
import type { PolicySave } from '../schemas/policies';
import { describeStranded } from '../stranding';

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
  if (!stored) throw new NotFoundError(`Policy "${name}" has no version ${version}.`);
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
  const { name, policy, note, baseVersion } = save;
  return runtime.change(async (network, tx) => {
    const activeVersion = network.rulebooks.get(name)?.ref.version ?? 0;
    if (baseVersion !== undefined && baseVersion !== activeVersion) {
      throw new ConflictError(
        baseVersion === 0
          ? `There is already a policy named "${name}".`
          : `Somebody saved v${activeVersion} while you were editing v${baseVersion}. Nothing of yours was stored.`,
      );
    }
    const version = activeVersion + 1;
    const rulebook = new Rulebook({ name, version }, policy);
    const stranded = describeStranded(strandedBearers(cellsUnder(network, name), rulebook), rulebook);
    if (stranded) throw InputError.of([{ field: 'qci', message: `this table ${stranded}` }]);

    await tx.policy.upsert({
      where: { name },
      create: { name, activeVersion: version },
      update: { activeVersion: version },
    });
    await tx.policyVersion.create({
      data: { policyName: name, version, document: toJson(policy), author: actor.name, note },
    });
    return () => {
      activatePolicy(network, rulebook);
      return rulebook.ref;
    };
  });
}
