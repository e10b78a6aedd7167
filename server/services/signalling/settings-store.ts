import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Db } from '@/server/db/client';
import { readSetting, writeSetting } from '@/server/db/settings';
import { audit } from '../audit';
import type { Basics } from '../context';
import type { DiameterSettings } from '../schemas/diameter';
import { npSettingsSchema } from '../schemas/np';
import type { Actor } from '../schemas/roles';
import { nodeSettingsSchema, pcrfSettingsSchema } from '../schemas/signalling';

const SECTIONS = [
  { section: 'node', key: 'diameter', target: 'Diameter node', what: "Diameter's identity, listener or peers" },
  { section: 'pcrf', key: 'pcrf', target: 'Gx and Rx', what: 'how Gx and Rx sessions are treated' },
  { section: 'np', key: 'np', target: 'Np', what: 'congestion reporting over Np' },
] as const;

/** The demo has PCRFs to report to. */
const demoNpSchema = npSettingsSchema.extend({ reporting: z.boolean().default(true) });

export async function readDiameterSettings({ db, kind }: Basics): Promise<DiameterSettings> {
  return {
    node: await readSetting(db, 'diameter', nodeSettingsSchema),
    pcrf: await readSetting(db, 'pcrf', pcrfSettingsSchema),
    np: await readSetting(db, 'np', kind === 'demo' ? demoNpSchema : npSettingsSchema),
  };
}

export function storeDiameterSettings(
  db: Db,
  actor: Actor,
  old: DiameterSettings,
  next: DiameterSettings,
): Promise<void> {
  return db.$transaction(async (tx) => {
    for (const { section, key, target, what } of SECTIONS) {
      const [before, after] = [old[section], next[section]];
      if (isDeepStrictEqual(before, after)) continue;
      await writeSetting(tx, key, after);
      await audit(tx, actor, { action: 'diameter.change', target, summary: `Changed ${what}.`, before, after });
    }
  });
}
