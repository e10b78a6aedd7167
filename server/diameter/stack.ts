import { z } from 'zod';
import { SECOND_MS } from '@/lib/time';
import { readSetting, writeSetting } from '@/server/db/settings';
import type { Basics } from '@/server/services/context';
import type { Demo } from '@/server/services/demo/port';
import type { DiameterSettings } from '@/server/services/schemas/diameter';
import { DiameterNode } from './base/node';
import type { PeerConfig } from './base/peer';
import type { TlsCredentials } from './base/transport';
import { startDemoCore } from './demo/core';
import { Np } from './np/np';
import { Pcrf } from './pcrf/pcrf';

/** A node under one identity, with its applications. It has no peers yet. */
export interface Stack {
  readonly node: DiameterNode;
  readonly pcrf: Pcrf;
  readonly np: Np;
  /** The demo's core, to be dialled beside the configured peers. */
  readonly simulatedPeers: readonly PeerConfig[];
  stop(): Promise<void>;
}

const stateSchema = z.object({ originStateId: z.int().optional() });

export async function startStack(
  basics: Basics,
  settings: DiameterSettings,
  credentials: TlsCredentials | undefined,
  demo: Demo | undefined,
): Promise<Stack> {
  const { originHost, originRealm } = settings.node;
  const identity = { originHost, originRealm, originStateId: await lastingStateId(basics) };
  const node = new DiameterNode({
    identity,
    logger: basics.logger,
    credentials,
    maySpeak: () => basics.runtime.holdsLease,
  });
  const pcrf = await Pcrf.start(basics, node, settings.pcrf);
  const parts: { stop(): Promise<void> }[] = [pcrf];
  const stop = async (): Promise<void> => {
    for (const part of parts.splice(0).reverse()) await part.stop();
  };
  try {
    const np = await Np.start(basics, node, settings.np);
    parts.push(np);
    const core = demo && (await startDemoCore({ ...basics, headroom: identity, isPaused: () => demo.status().paused }));
    if (core) parts.push(core);
    return { node, pcrf, np, simulatedPeers: core?.peers ?? [], stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Sessions survive a restart, so peers must not be told that they were lost. Only a new database has a new id. */
async function lastingStateId({ db }: Basics): Promise<number> {
  const { originStateId: stored } = await readSetting(db, 'diameter-state', stateSchema);
  const originStateId = stored ?? Math.floor(Date.now() / SECOND_MS);
  if (stored === undefined) await writeSetting(db, 'diameter-state', { originStateId });
  return originStateId;
}
