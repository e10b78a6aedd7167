import { InputError } from '@/lib/input-error';
import { backUp } from '@/server/db/backup/back-up';
import type { Copied } from '@/server/db/backup/manifest';
import { checkBackup, restore, type Restored } from '@/server/db/backup/restore';
import { describeTarget } from '@/server/db/connect';
import { startEmbeddedPostgres } from '@/server/db/embedded';
import { holdsPostgres, runningPostgresIn } from '@/server/db/embedded/guest';
import { resolveSettings, type ServeFlags, type Settings } from './settings';

/** The data folder or the database, in words and without a password. */
type Placed<Result> = Result & { readonly storage: string };

export async function backUpStorage(flags: ServeFlags, file: string): Promise<Placed<Copied & { bytes: number }>> {
  const asked = resolveSettings(flags, process.env);
  // A folder that has only ever held the demo leaves no doubt about what is meant.
  const demo = resolveSettings({ ...flags, demo: true }, { ...process.env, HEADROOM_WATCH_DIR: '' });
  const settings = !holdsPostgres(asked.dataDir) && holdsPostgres(demo.dataDir) ? demo : asked;
  const url = settings.databaseUrl ?? (await runningPostgresIn(settings.dataDir));
  return withStorage(settings, url, (source) => backUp(source, file));
}

export async function restoreStorage(flags: ServeFlags, file: string): Promise<Placed<Restored>> {
  // First, so that a bad file leaves not even a data folder behind.
  const { kind } = await checkBackup(file);
  const settings = resolveSettings(kind === 'demo' ? { ...flags, demo: true } : flags, process.env);
  if (settings.databaseUrl === undefined && settings.kind !== kind) {
    const remedy = kind === 'replay' ? 'Add the --replay FILE of serve' : 'Leave out --demo and --replay';
    throw new InputError(`${file} holds ${kind} data, which has a folder of its own. ${remedy}.`);
  }
  return withStorage(settings, settings.databaseUrl, (target) => restore(file, target));
}

/** Without a URL, embedded Postgres runs for as long as the work does. */
async function withStorage<Result>(
  { databaseUrl, dataDir }: Settings,
  url: string | undefined,
  work: (url: string) => Promise<Result>,
): Promise<Placed<Result>> {
  const storage = databaseUrl === undefined ? dataDir : describeTarget(databaseUrl);
  if (url !== undefined) return { ...(await work(url)), storage };
  const postgres = await startEmbeddedPostgres(dataDir);
  try {
    return { ...(await work(postgres.url)), storage };
  } finally {
    await postgres.stop();
  }
}
