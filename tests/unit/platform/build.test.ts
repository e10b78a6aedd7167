import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { PACKAGE_ROOT } from '@/server/package-root';
import { startNode } from '@/tests/support/cli';

// A checkout with the real scripts around a tiny program.
const checkout = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'headroom build ')));
const COPIED = ['bin', 'scripts', 'prisma', 'prisma.config.ts', 'package.json', 'tsconfig.json'];
const MAIN = `
  import { spawnWorker } from '@/server/workers/spawn';
  spawnWorker('jobs/echo', { workerData: 'first' }).on('message', (it) => console.log(JSON.stringify(it)));`;
const ECHO = `
  import { parentPort, workerData } from 'node:worker_threads';
  import { PACKAGE_ROOT } from '@/server/package-root';
  parentPort?.postMessage({ echo: workerData, root: PACKAGE_ROOT });`;

function write(file: string, text: string) {
  fs.mkdirSync(path.dirname(path.join(checkout, file)), { recursive: true });
  fs.writeFileSync(path.join(checkout, file), text);
}

const run = () => startNode([path.join(checkout, 'bin/headroom.js')], { cwd: os.tmpdir() }).finished;
const answer = (echo: string) => `${JSON.stringify({ echo, root: checkout })}\n`;

beforeAll(() => {
  for (const entry of [...COPIED, 'server/package-root.ts', 'server/workers']) {
    fs.cpSync(path.join(PACKAGE_ROOT, entry), path.join(checkout, entry), { recursive: true });
  }
  // The packages are borrowed, so the lockfile asks for none and nothing is ever installed over them.
  write('package-lock.json', '{ "packages": {} }');
  fs.symlinkSync(path.join(PACKAGE_ROOT, 'node_modules'), path.join(checkout, 'node_modules'), 'junction');
  write('server/cli/main.ts', MAIN);
  write('server/jobs/echo.worker.ts', ECHO);
});

afterAll(() => fs.rmSync(checkout, { recursive: true }));

describe('a checkout', () => {
  test('is built once, on standard error, however many commands start together', async () => {
    const runs = await Promise.all([run(), run(), run()]);
    expect(runs.map(({ stdout }) => stdout)).toEqual(Array(3).fill(answer('first')));
    expect(runs.map(({ stderr }) => stderr).join('')).toBe(
      'Generating the database client...\nBuilding the server...\n',
    );
  });

  test('is rebuilt when a file has new contents, not when it is merely saved', async () => {
    await run();
    write('server/cli/main.ts', MAIN);
    expect(await run()).toEqual({ code: 0, stdout: answer('first'), stderr: '' });
    write('server/cli/main.ts', MAIN.replace('first', 'second'));
    expect(await run()).toEqual({ code: 0, stdout: answer('second'), stderr: 'Building the server...\n' });
  });

  test('never runs an old build when the new one fails', async () => {
    onTestFinished(() => write('server/cli/main.ts', MAIN));
    write('server/cli/main.ts', "import './absent';");
    const failure = { code: 1, stdout: '', stderr: expect.stringMatching(/Building the server failed:.*absent/s) };
    expect([await run(), await run()]).toEqual([failure, failure]);
  });

  test('is not held up by the lock of a build that was killed', async () => {
    const dead = startNode(['-e', '']);
    await dead.finished;
    write('.cache/build.lock', String(dead.child.pid));
    fs.rmSync(path.join(checkout, 'dist'), { recursive: true, force: true });
    expect((await run()).stdout).toBe(answer('first'));
  });
});

describe('a worker starts from its source', () => {
  test('under tsx', async () => {
    const { stdout } = await startNode(['--import', 'tsx', 'server/cli/main.ts'], { cwd: checkout }).finished;
    expect(stdout).toBe(answer('first'));
  });
});
