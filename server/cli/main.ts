import { Command, CommanderError } from 'commander';
import { InputError } from '@/lib/input-error';
import packageJson from '@/package.json';
import { addAccountsCommand } from './accounts';
import { addBackupCommands } from './backup';
import { addImportCommand } from './import';
import { EXIT_BAD_INPUT, EXIT_FAILED, tell } from './output';
import { addReplayCommand } from './replay';
import { addRunCommand } from './run';
import { addServeCommand } from './serve';
import { addTftCommand } from './tft';

const program = new Command('headroom')
  .description('Congestion console for mobile networks')
  .version(packageJson.version)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();
addServeCommand(program);
addRunCommand(program);
addReplayCommand(program);
addImportCommand(program);
addTftCommand(program);
addAccountsCommand(program);
addBackupCommands(program);

// A reader such as `head` may close the pipe early; that is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  } else {
    tell(`headroom: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILED;
  }
}
