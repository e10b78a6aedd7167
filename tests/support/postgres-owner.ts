// The smallest program that uses the database as `headroom serve` does. The tests of embedded Postgres run it.
import { once } from 'node:events';
import { openDatabase } from '@/server/db/open';

const interrupted = once(process, 'SIGINT');
process.stdin.resume().on('end', () => process.exit(3));

try {
  const database = await openDatabase({ dataDir: process.argv[2]! });
  console.log(`ready ${database.url}`);
  await interrupted;
  await database.db.$executeRaw`CREATE TABLE IF NOT EXISTS last_commit AS SELECT 1 AS done FROM pg_sleep(0.3)`;
  await database.close();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
process.stdin.destroy();
