import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { startSharedPostgres } from '@/tests/support/postgres';
import { BENCHMARKS, LONG_BENCHMARKS, ON_LARGE_SERVER } from './benchmarks';
import { bundlePrograms, programPath } from './bundle';

const known = Object.keys(BENCHMARKS);
const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`There is no benchmark ${unknown.join(', ')}. Choose from ${known.join(', ')}.`);
  process.exit(2);
}

/** In a process of its own, so that one benchmark's heap does not slow the next. */
async function run(...names: string[]): Promise<void> {
  const child = spawn(process.execPath, [programPath('run'), ...names], { stdio: 'inherit' });
  await once(child, 'close');
  if (child.exitCode === 0) return;
  console.error(`Could not finish: ${names.join(', ')}.`);
  process.exitCode = 1;
}

console.log(
  `${os.availableParallelism()} cores of ${os.cpus()[0]?.model ?? 'an unknown processor'}, Node ${process.versions.node}`,
);
await bundlePrograms();
const stopPostgres = await startSharedPostgres();
try {
  const chosen = asked.length > 0 ? asked : known.filter((name) => !LONG_BENCHMARKS.includes(name));
  const sharing = chosen.filter((name) => ON_LARGE_SERVER.includes(name));
  for (const name of chosen) if (!sharing.includes(name)) await run(name);
  if (sharing.length > 0) await run(...sharing);
} finally {
  await stopPostgres();
}
