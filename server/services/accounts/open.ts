import { z } from 'zod';
import type { Db } from '@/server/db/client';
import { readSetting, writeSetting } from '@/server/db/settings';
import type { Basics } from '../context';
import { openLogins, type Logins } from './logins';
import { newSecret } from './secrets';
import { FirstRun } from './set-up';
import { TokenRing } from './token-ring';

const SETTING = 'accounts';
const settingSchema = z.object({
  /** Signs cookies. */
  secret: z.string().default(newSecret),
  /** As of the last start, for links made on the command line. */
  consoleUrl: z.string().optional(),
});

export interface Accounts {
  readonly logins: Logins;
  readonly tokens: TokenRing;
  readonly firstRun: FirstRun;
}

export async function openAccounts(basics: Basics, unattendedToken: string | undefined): Promise<Accounts> {
  const { db, consoleUrl } = basics;
  const { secret } = await readSetting(db, SETTING, settingSchema);
  await writeSetting(db, SETTING, { secret, consoleUrl });
  return {
    logins: openLogins(db, secret, consoleUrl),
    tokens: new TokenRing(basics, unattendedToken),
    firstRun: new FirstRun(basics),
  };
}

export async function lastConsoleUrl(db: Db): Promise<string | undefined> {
  return (await readSetting(db, SETTING, settingSchema)).consoleUrl;
}
