import { z } from 'zod';
import type { Network } from '@/server/engine';
import {
  flowRulesSchema,
  SHIPPED_FLOW_RULES,
  UserPlane,
  type Core,
  type FlowRules,
  type SessionPlane,
} from '@/server/flows';
import { SECRET_CRYPTO } from '@/server/crypto/flow-tokens';
import type { Transaction } from './client';
import { fromJson } from './json';
import { readSetting, writeSetting } from './settings';

const ROWS_PER_PAGE = 20_000;
const RULES_KEY = 'flows';

const storedRulesSchema = z.object({ version: z.int().default(0), rules: flowRulesSchema.default(SHIPPED_FLOW_RULES) });

/** The network's sessions must be loaded first. */
export async function loadUserPlane(tx: Transaction, network: Network): Promise<UserPlane> {
  const { version, rules } = await readSetting(tx, RULES_KEY, storedRulesSchema);
  const plane = new UserPlane(network, SECRET_CRYPTO, rules);
  plane.rulesVersion = version;
  const core = await tx.userPlaneCore.findFirst();
  if (core) plane.core = fromJson<Core>(core.state);
  for (let after: string | undefined = ''; after !== undefined;) {
    const page: { id: string; state: SessionPlane }[] = await tx.$queryRaw`
      SELECT id, state FROM user_plane WHERE id > ${after} ORDER BY id LIMIT ${ROWS_PER_PAGE}`;
    for (const { id, state } of page) plane.update(id, state);
    after = page.at(ROWS_PER_PAGE - 1)?.id;
  }
  return plane;
}

export function writeFlowRules(tx: Transaction, version: number, rules: FlowRules): Promise<void> {
  return writeSetting(tx, RULES_KEY, { version, rules });
}
