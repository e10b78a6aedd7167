import type { Command } from 'commander';
import { formatCount, plural } from '@/lib/units';
import type { Copied } from '@/server/db/backup/manifest';
import { EXIT_FAILED, printJson, printLines, tell } from './output';
import type { ServeFlags } from './serving/settings';

type Flags = ServeFlags & { json?: boolean };

export function addBackupCommands(program: Command): void {
  const add = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<file>', 'the backup')
      .option('--data-dir <dir>', 'as for serve')
      .option('--database-url <url>', 'as for serve')
      .option('--demo', "use the demo's data")
      .option('--replay <file>', "use that replay's data")
      .option('--json', 'print one JSON document')
      .hook('preAction', exitOnInterrupt);

  add('backup', 'copy the database into a file, whether or not Headroom is running').action(backUp);
  add('restore', 'fill an empty database, or a new data folder, from a backup').action(restore);
}

async function backUp(file: string, flags: Flags): Promise<void> {
  const { backUpStorage } = await import('./serving/storage');
  const { storage, bytes, ...copied } = await backUpStorage(flags, file);
  if (flags.json) printJson({ file, storage, bytes, ...factsOf(copied) });
  else printLines([`Backed up ${storage} to ${file}: ${sizeOf(copied)}, ${formatCount(bytes)} bytes.`]);
}

async function restore(file: string, flags: Flags): Promise<void> {
  const { restoreStorage } = await import('./serving/storage');
  const { storage, migrated, leftOut, ...copied } = await restoreStorage(flags, file);
  for (const table of leftOut) tell(`Warning: the table "${table}" is not one of Headroom's, and was left out.`);
  const done = `Restored the backup of ${copied.manifest.createdAt} into ${storage}: ${sizeOf(copied)}.`;
  if (flags.json) printJson({ file, storage, ...factsOf(copied), migrated, leftOut });
  else printLines(migrated.length > 0 ? [done, `Applied ${plural(migrated.length, 'later migration')}.`] : [done]);
}

function rowCount({ rows }: Copied): number {
  return [...rows.values()].reduce((sum, count) => sum + count, 0);
}

function sizeOf(copied: Copied): string {
  return `${plural(rowCount(copied), 'row')} in ${plural(copied.rows.size, 'table')}`;
}

function factsOf(copied: Copied): object {
  const { version, createdAt, kind } = copied.manifest;
  return { version, createdAt, kind, rows: rowCount(copied), tables: Object.fromEntries(copied.rows) };
}

/** An orderly exit removes a half-written file and stops a Postgres that the command started. */
function exitOnInterrupt(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      tell('headroom: Interrupted.');
      process.exit(EXIT_FAILED);
    });
  }
}
