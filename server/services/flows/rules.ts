import { isDeepStrictEqual } from 'node:util';
import { listInWords } from '@/lib/units';
import { writeFlowRules } from '@/server/db/user-plane';
import type { FlowRules } from '@/server/flows';
import { audit } from '../audit';
import type { Context } from '../context';
import { ConflictError } from '../errors';
import type { FlowRulesSave } from '../schemas/flows';

type Writer = Pick<Context, 'runtime' | 'actor'>;

const SECTIONS = [
  ['policies', 'flow policies'],
  ['maps', 'QoS maps'],
  ['profiles', 'subscriber profiles'],
  ['settings', 'flow settings'],
] as const;

export function getFlowRules({ runtime }: Pick<Context, 'runtime'>): Promise<{ version: number; rules: FlowRules }> {
  return runtime.read((_, { rulesVersion, rules }) => ({ version: rulesVersion, rules }));
}

/** It holds for what is granted from now on. Live flows and umbrellas keep what they have. */
export function saveFlowRules(
  { runtime, actor }: Writer,
  { rules, baseVersion }: FlowRulesSave,
): Promise<{ version: number }> {
  return runtime.change(async (_, tx, plane) => {
    const { rules: old, rulesVersion } = plane;
    if ((baseVersion ?? rulesVersion) !== rulesVersion) {
      throw new ConflictError(
        `Somebody else has saved version ${rulesVersion} meanwhile. Make your change on that one.`,
      );
    }
    const changed = SECTIONS.filter(([section]) => !isDeepStrictEqual(old[section], rules[section]));
    if (changed.length === 0) return () => ({ version: rulesVersion });

    const version = rulesVersion + 1;
    const sectionsOf = (all: FlowRules): object =>
      Object.fromEntries(changed.map(([section]) => [section, all[section]]));
    await writeFlowRules(tx, version, rules);
    await audit(tx, actor, {
      action: 'flows.save',
      target: 'Flow rules',
      summary: `Changed the ${listInWords(changed.map(([, words]) => words))}.`,
      before: sectionsOf(old),
      after: sectionsOf(rules),
    });
    return () => {
      plane.rules = rules;
      plane.rulesVersion = version;
      return { version };
    };
  });
}

export async function rotateTokenKey({ runtime, actor }: Writer, { revoke }: { revoke: boolean }): Promise<void> {
  const summary = revoke ? 'Made a new token key, and voided every token.' : 'Made a new token key.';
  await runtime.submit([{ op: 'rotateKey', revoke }], {
    alongside: (tx) => audit(tx, actor, { action: 'flows.rotate-key', target: 'Token keys', summary }),
  });
}
