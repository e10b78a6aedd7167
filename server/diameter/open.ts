import { readSetting, writeSetting } from '@/server/db/settings';
import type { Basics } from '@/server/services/context';
import { nodeSettingsSchema, pcrfSettingsSchema } from '@/server/services/schemas/signalling';
import type { Signalling } from '@/server/services/signalling/port';
import { z } from 'zod';
import { DiameterNode } from './base/node';
import { Pcrf } from './pcrf/pcrf';

/** They add to the stored settings, and where both name a port they win. */
export interface DiameterFlags {
  readonly port: number | undefined;
  readonly host: string | undefined;
  readonly peers: readonly string[];
}

const stateSchema = z.object({ originStateId: z.int().optional() });

export async function openSignalling(basics: Basics, flags: DiameterFlags): Promise<Signalling> {
  const { db, logger } = basics;
  const { originHost, originRealm, listen, peers } = await readSetting(db, 'diameter', nodeSettingsSchema);
  const node = new DiameterNode({
    identity: { originHost, originRealm, originStateId: await lastingStateId(basics) },
    logger,
  });
  const pcrf = await Pcrf.start(basics, node, await readSetting(db, 'pcrf', pcrfSettingsSchema));
  try {
    node.setPeers([...flags.peers.map((name) => ({ originHost: name })), ...peers]);
    const port = flags.port ?? listen?.port;
    if (port !== undefined) await node.listen({ ...listen, host: flags.host ?? listen?.host ?? '127.0.0.1', port });
  } catch (error) {
    await pcrf.stop();
    throw error;
  }
  return { port: node.port, stop: () => pcrf.stop() };
}

/** Sessions survive a restart, so peers must not be told that they were lost. Only a new database has a new id. */
async function lastingStateId({ db }: Basics): Promise<number> {
  const { originStateId: stored } = await readSetting(db, 'diameter-state', stateSchema);
  const originStateId = stored ?? Math.floor(Date.now() / 1_000);
  if (stored === undefined) await writeSetting(db, 'diameter-state', { originStateId });
  return originStateId;
}
