import { Option, type Command } from 'commander';
import type { PasswordLink } from '@/server/services/accounts/people';
import { ROLES } from '@/server/services/schemas/roles';
import { printJson, printLines } from './output';
import type { ServeFlags } from './serving/settings';

type Flags = ServeFlags & { json?: boolean };

export function addAccountsCommand(program: Command): void {
  const accounts = program
    .command('accounts')
    .description('let somebody in from the server itself, whether or not Headroom is running');
  const linkCommand = (name: string, description: string): Command =>
    accounts
      .command(name)
      .description(description)
      .argument('<email>')
      .option('--data-dir <dir>', 'as for serve')
      .option('--database-url <url>', 'as for serve')
      .option('--demo', "use the demo's data")
      .option('--replay <file>', "use that replay's data")
      .option('--json', 'print { id, link, expiresAt }');

  linkCommand('reset', 'print a one-time link with which an account chooses a new password').action(
    async (email: string, flags: Flags) => {
      const { resetLink } = await import('./serving/recovery');
      printLink(await resetLink(flags, email), flags);
    },
  );
  linkCommand('invite', 'add an account, and print a one-time link with which it chooses a password')
    .requiredOption('--name <name>', "the person's name")
    .addOption(new Option('--role <role>').choices(ROLES).makeOptionMandatory())
    .action(async (email: string, { name, role, ...flags }: Flags & { name: string; role: string }) => {
      const { invitationLink } = await import('./serving/recovery');
      printLink(await invitationLink(flags, { email, name, role }), flags);
    });
}

function printLink({ id, link, expiresAt }: PasswordLink, { json }: Flags): void {
  const until = new Date(expiresAt).toISOString();
  if (json) printJson({ id, link, expiresAt: until });
  else printLines([`Choose a password at ${link}`, `The link works once, until ${until}.`]);
}
