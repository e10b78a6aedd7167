import { existsSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '@/lib/input-error';
import { prepareCluster, SUPERUSER } from './cluster';
import { LOOPBACK, runningPostmaster } from './postmaster';

export function holdsPostgres(dataDir: string): boolean {
  return existsSync(path.join(dataDir, 'postgres'));
}

/** A running server owns its embedded Postgres, so this gives the URL by which to join it as a guest. */
export async function runningPostgresIn(dataDir: string): Promise<string | undefined> {
  if (!holdsPostgres(dataDir))
    throw new InputError(`There is no Headroom data in ${dataDir}. Give the --data-dir or --database-url of serve.`);
  const cluster = await prepareCluster(dataDir);
  const port = runningPostmaster(cluster)?.port;
  if (port === undefined) return undefined;
  return `postgresql://${SUPERUSER}:${encodeURIComponent(cluster.password)}@${LOOPBACK}:${port}/headroom?sslmode=disable`;
}
