import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { PACKAGE_ROOT } from '@/server/package-root';
import { chromiumOptions } from '../support/browser';
import { startProgram } from '../support/cli';

const INSTALL_PATIENCE_MS = 1_200_000;
const NOBODY = { uid: 65_534, gid: 65_534 };
const isRoot = process.getuid?.() === 0;

let outside: string;
let project: string;

const npm = (cwd: string, ...args: string[]) => execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' });

beforeAll(() => {
  outside = fs.mkdtempSync(path.join(os.tmpdir(), 'headroom-install-'));
  project = path.join(outside, 'my network');
  fs.mkdirSync(project);
  fs.writeFileSync(path.join(project, 'package.json'), '{}');
  const tarball = npm(PACKAGE_ROOT, 'pack', '--silent', '--pack-destination', outside).trim();
  npm(project, 'install', '--no-audit', '--no-fund', '--prefer-offline', path.join(outside, tarball));
}, INSTALL_PATIENCE_MS);

afterAll(() => fs.rmSync(outside, { recursive: true, force: true }));

const packageFiles = () => fs.readdirSync(path.join(project, 'node_modules/headroom-noc'), { recursive: true }).sort();

async function expectWorkingDemo(account?: typeof NOBODY) {
  const home = fs.mkdtempSync(path.join(outside, 'home of '));
  if (account) fs.chownSync(home, account.uid, account.gid);
  const shipped = packageFiles();
  const demo = startProgram('npx', ['--no', 'headroom', 'serve', '--demo', '--port', '0', '--history-minutes', '1'], {
    cwd: project,
    env: { HOME: home, XDG_DATA_HOME: '', npm_config_cache: path.join(home, '.npm'), npm_config_offline: 'true' },
    detached: true,
    ...account,
  });
  // As Ctrl-C does, to npx and to the server alike.
  onTestFinished(async () => {
    if (demo.child.exitCode === null) process.kill(-demo.child.pid!, 'SIGINT');
    await demo.finished;
  });
  const [url] = await demo.waitFor(/http:\/\/\S+/);

  const browser = await chromium.launch(chromiumOptions());
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  await page.goto(url);
  await page.getByText(/^\d+ of \d+ cells congested$/).waitFor();
  // A story needs a worker thread's bundle.
  await page.goto(`${url}/lab/radio`);
  await page.getByRole('slider').waitFor();

  expect(faults).toEqual([]);
  expect(fs.readdirSync(path.join(home, '.local/share/headroom/demo'))).toContain('postgres');
  expect(packageFiles()).toEqual(shipped);
}

test('the demo runs from a folder with a space, closed to others as a home folder is', async () => {
  fs.chmodSync(outside, 0o700);
  await expectWorkingDemo();
});

test.runIf(isRoot)('an ordinary user runs what root installed', async () => {
  fs.chmodSync(outside, 0o755);
  await expectWorkingDemo(NOBODY);
});
