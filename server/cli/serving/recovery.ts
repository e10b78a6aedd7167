import { InputError, parseInput } from '@/lib/input-error';
import { runningPostgresIn } from '@/server/db/embedded/guest';
import { openDatabase } from '@/server/db/open';
import type { AccountStore } from '@/server/services/accounts/change';
import { lastConsoleUrl } from '@/server/services/accounts/open';
import { invite, issueLink, listAccounts, type PasswordLink } from '@/server/services/accounts/people';
import { invitationSchema } from '@/server/services/accounts/schemas/accounts';
import type { Actor } from '@/server/services/schemas/roles';
import { resolveSettings, type ServeFlags } from './settings';

/** Whoever can open the database could do all this anyway. */
const actor: Actor = { id: 'command-line', name: 'Command line', role: 'administrator' };

export function resetLink(flags: ServeFlags, email: string): Promise<PasswordLink> {
  return withAccounts(flags, async (store) => {
    const accounts = await listAccounts(store);
    const account = accounts.find((each) => each.email === email.trim().toLowerCase());
    if (account) return issueLink({ ...store, actor }, account.id);
    const administrators = accounts.filter(({ role }) => role === 'administrator').map((each) => each.email);
    throw new InputError(
      `No account has the address ${email}. Administrators: ${administrators.join(', ') || 'none'}.`,
    );
  });
}

export function invitationLink(flags: ServeFlags, person: object): Promise<PasswordLink> {
  const invitation = parseInput(invitationSchema, person);
  return withAccounts(flags, (store) => invite({ ...store, actor }, invitation));
}

async function withAccounts<Value>(flags: ServeFlags, work: (store: AccountStore) => Promise<Value>): Promise<Value> {
  const { dataDir, databaseUrl } = resolveSettings(flags, process.env);
  const database = await openDatabase({ dataDir, databaseUrl: databaseUrl ?? (await runningPostgresIn(dataDir)) });
  try {
    const consoleUrl = await lastConsoleUrl(database.db);
    if (consoleUrl === undefined) throw new InputError('Headroom has never run on that database.');
    return await work({ db: database.db, consoleUrl });
  } finally {
    await database.close();
  }
}
