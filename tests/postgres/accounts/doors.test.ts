import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { resolveSettings } from '@/server/cli/serving/settings';
import { startServer } from '@/server/cli/serving/start';
import { addPerson, cookiesOf, PASSWORD, postAuth, secretOf } from '../../support/accounts';
import { runHeadroom } from '../../support/cli';
import { startTestServer, type TestServer } from '../../support/server';
import { expectProblem, range } from '../fixtures';

describe('behind an https proxy', () => {
  let server: TestServer;
  beforeAll(async () => void (server = await startTestServer({ publicUrl: 'https://noc.example' })));
  afterAll(() => server.stop());
  const signIn = (email: string, password: string, headers = {}) =>
    postAuth(server.url, 'sign-in/email', { email, password }, headers);

  test('links name the public address, and cookies are Secure', async () => {
    expect(server.setUpLink).toMatch(/^https:\/\/noc\.example\/set-up#\w{64}$/);
    const cookies = (await signIn((await addPerson(server, 'viewer')).email, PASSWORD)).headers.getSetCookie();
    expect(cookies).toHaveLength(2);
    for (const cookie of cookies) expect(cookie).toMatch(/(?=.*; Secure)(?=.*; HttpOnly)(?=.*; SameSite=(Lax|Strict))/);
  });

  test("guessing stops at five whatever the headers say, and locks out neither others nor the owner's browser", async () => {
    const [owner, other] = [await addPerson(server, 'viewer'), await addPerson(server, 'viewer')];
    const guess = (n: number) =>
      signIn(n % 2 ? owner.email : owner.email.toUpperCase(), `guess ${n}`, { 'X-Forwarded-For': `192.0.2.${n}` });
    const statuses = (await Promise.all(range(8).map(guess))).map(({ status }) => status);
    expect(statuses.sort()).toEqual([401, 401, 401, 401, 401, 429, 429, 429]);

    const refused = await signIn(owner.email, PASSWORD, other.credentials);
    expect(Number(refused.headers.get('Retry-After'))).toBeGreaterThan(60);
    await expectProblem(refused, 429);
    expect((await signIn(other.email, PASSWORD)).status).toBe(200);
    expect((await signIn(owner.email, PASSWORD, owner.credentials)).status).toBe(200);
  });

  test('an unknown address reads like a wrong password', async () => {
    expect(await expectProblem(signIn('nobody@noc.example', PASSWORD), 401)).toBe(
      'The email address or the password is wrong.',
    );
  });
});

describe('the demo', () => {
  test.for([
    [{ demo: true }, true],
    [{ replay: 'a.csv', host: '::1' }, true],
    [{ demo: true, host: 'localhost' }, true],
    [{}, false],
    [{ demo: true, host: '0.0.0.0' }, false],
    [{ demo: true, publicUrl: 'http://localhost:8080' }, false],
  ] as const)('%j is open: %s', ([flags, open]) => {
    expect(resolveSettings(flags, { NODE_ENV: 'test' }).openDemo).toBe(open);
  });

  test('opens its console, but not REST, nor to a proxy or a wrong token', async () => {
    const server = await startTestServer({ demo: true, historyMinutes: '0' });
    onTestFinished(server.stop);
    const get = (path: string, headers = {}) => fetch(server.url + path, { headers });
    expect(await (await get('/api/auth/session')).json()).toMatchObject({ name: 'Demo', role: 'administrator' });
    expect((await get('/api/trpc/accounts.list')).status).toBe(200);
    expect((await get('/api/v1/cells')).status).toBe(401);
    for (const headers of [
      { Authorization: 'Bearer wrong' },
      { 'X-Forwarded-For': '127.0.0.1' },
      { Forwarded: 'for=x' },
      { Via: '1.1 a' },
    ])
      expect((await get('/api/trpc/cells.list', headers)).status).toBe(401);
    expect((await get('/api/trpc/accounts.list', (await addPerson(server, 'viewer')).credentials)).status).toBe(403);
  });
});

test('the command line lets an administrator back in to a running server, and a sign-in outlives a restart', async () => {
  const dataDir = mkdtempSync(path.join(os.tmpdir(), 'headroom-accounts-'));
  const start = () =>
    startServer({
      ...resolveSettings({ dataDir, port: '0', logLevel: 'silent' }, { NODE_ENV: 'test' }),
      pages: 'none',
    });
  const accounts = (...args: string[]) => runHeadroom(['accounts', ...args, '--data-dir', dataDir, '--json']);
  expect(await accounts('reset', 'a@noc.example')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no Headroom data'),
  });

  let server = await start();
  onTestFinished(() => server.stop().then(() => rmSync(dataDir, { recursive: true })));
  expect(await accounts('invite', 'a@noc.example', '--name', 'A', '--role', 'administrator')).toMatchObject({
    code: 0,
  });
  expect(await accounts('reset', 'b@noc.example')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('a@noc.example'),
  });
  const { link } = JSON.parse((await accounts('reset', 'A@noc.example')).stdout);
  expect(link).toContain(`${server.url}/set-password#`);
  const signedIn = await postAuth(server.url, 'set-password', { secret: secretOf(link), password: PASSWORD });
  expect(signedIn.headers.get('Set-Cookie')).not.toContain('Secure');

  await server.stop();
  server = await start();
  expect((await fetch(`${server.url}/api/trpc/accounts.list`, { headers: cookiesOf(signedIn) })).status).toBe(200);
  // This server has no HEADROOM_API_TOKEN.
  await expectProblem(fetch(`${server.url}/api/v1/cells`, { headers: { Authorization: 'Bearer undefined' } }), 401);
});
