import { expect, onTestFinished, test } from 'vitest';
import { addPerson, addToken, cookiesOf, PASSWORD, postAuth, secretOf } from '../../support/accounts';
import { query } from '../../support/postgres';
import { clientsFor } from '../../support/server';
import { attach, cell, expectProblem, range, useServer } from '../fixtures';

const server = useServer();
const post = (path: string, body?: object, headers?: Record<string, string>) =>
  postAuth(server.url, path, body, headers);
const as = ({ credentials }: { credentials: Record<string, string> }) => clientsFor(server.url, credentials);
const statusFor = async (caller: Parameters<typeof as>[0]) => (await as(caller).send('/api/trpc/cells.list')).status;
const signIn = async (email: string, password: string) => (await post('sign-in/email', { email, password })).status;
const refusal = (httpStatus: number) => ({ data: { httpStatus } });

/** Resolves at the first pulse, with the error that ends the subscription. */
function subscribe(caller: Parameters<typeof as>[0]) {
  return new Promise<{ ended: Promise<unknown> }>((opened) => {
    const ended = new Promise((onError) => {
      const subscription = as(caller).trpc.pulse.subscribe(undefined, { onData: () => opened({ ended }), onError });
      onTestFinished(() => subscription.unsubscribe());
    });
  });
}

test('the set-up link makes one administrator, however many try it at once', async () => {
  const form = (n: number, secret = secretOf(server.setUpLink!)) => ({
    secret,
    name: 'First',
    email: ` First-${n}@NOC.example`,
    password: PASSWORD,
  });
  await expectProblem(post('set-up', form(0, 'wrong')), 404);
  await expectProblem(post('set-up', { ...form(0), password: 'short' }), 400, 'password');

  const answers = await Promise.all(range(4).map((n) => post('set-up', form(n))));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 404, 404, 404]);
  const credentials = cookiesOf(answers.find(({ ok }) => ok)!);
  expect(await as({ credentials }).trpc.accounts.list.query()).toMatchObject([
    { role: 'administrator', email: expect.stringMatching(/^first-\d@noc\.example$/) },
  ]);
  expect(await server.services.accounts.firstRun.issueLink()).toBeUndefined();
});

test('the last administrator stays, even if two go at once and a third is invited', async () => {
  const { accounts } = server.trpc;
  await addPerson(server, 'administrator');
  const [one, other] = await accounts.list.query();
  await accounts.invite.mutate({ name: 'Invited', email: 'invited@noc.example', role: 'administrator' });
  const outcomes = await Promise.allSettled([
    accounts.remove.mutate(one),
    accounts.setRole.mutate({ id: other.id, role: 'viewer' }),
  ]);
  expect(outcomes.filter(({ status }) => status === 'rejected')).toMatchObject([{ reason: refusal(409) }]);
  const left = (await accounts.list.query()).filter(({ role, hasPassword }) => role === 'administrator' && hasPassword);
  expect(left).toHaveLength(1);
  await expect(accounts.remove.mutate(left[0])).rejects.toMatchObject(refusal(409));
  await expect(accounts.setRole.mutate({ ...left[0], role: 'operator' })).rejects.toMatchObject(refusal(409));
});

test('a reset link works once, replaces the one before, expires, and ends the old sign-ins', async () => {
  const person = await addPerson(server, 'viewer');
  const issue = async () => secretOf((await server.trpc.accounts.issueLink.mutate(person)).link);
  const use = async (secret: string) =>
    (await post('set-password', { secret, password: 'another long password' })).status;
  const expired = await issue();
  await query(server.databaseUrl, "UPDATE person SET link_expires_at = now() - interval '1 s' WHERE id = $1", [
    person.id,
  ]);
  expect(await use(expired)).toBe(404);

  const [replaced, secret] = [await issue(), await issue()];
  expect([await use(replaced), await statusFor(person)]).toEqual([404, 200]);
  expect((await Promise.all([use(secret), use(secret)])).sort()).toEqual([200, 404]);
  expect([await statusFor(person), await signIn(person.email, PASSWORD)]).toEqual([401, 401]);
  expect(await signIn(person.email, 'another long password')).toBe(200);
});

test('changing a password needs the current one, and signs out the other browsers', async () => {
  const person = await addPerson(server, 'viewer');
  const elsewhere = {
    credentials: cookiesOf(await post('sign-in/email', { email: person.email, password: PASSWORD })),
  };
  const change = (currentPassword: string) =>
    post('change-password', { currentPassword, password: 'another long password' }, person.credentials);
  expect(await expectProblem(change('wrong'), 401)).toContain('current password');
  expect(await statusFor(elsewhere)).toBe(200);
  expect((await change(PASSWORD)).status).toBe(200);
  expect([await statusFor(person), await statusFor(elsewhere)]).toEqual([200, 401]);
  expect(await signIn(person.email, 'another long password')).toBe(200);
});

test('an open subscription ends on removal, demotion, signing out and revocation', async () => {
  const { accounts } = server.trpc;
  const [removed, demoted, leaving] = await Promise.all(range(3).map(() => addPerson(server, 'operator')));
  const token = await addToken(server, 'operator');
  const callers = [removed, demoted, leaving, token];
  const subscriptions = await Promise.all(callers.map(subscribe));
  await accounts.remove.mutate(removed);
  await accounts.setRole.mutate({ id: demoted.id, role: 'viewer' });
  await post('sign-out', {}, leaving.credentials);
  await accounts.tokens.revoke.mutate(token);

  expect(await Promise.all(callers.map(statusFor))).toEqual([401, 200, 401, 401]);
  await expect(as(demoted).trpc.accounts.audit.list.query({})).rejects.toMatchObject(refusal(403));
  expect(await Promise.all(subscriptions.map(({ ended }) => ended))).toMatchObject(callers.map(() => refusal(401)));
});

test('a sign-in is renewed by use, and ends without it', async () => {
  const person = await addPerson(server, 'viewer');
  const expireIn = (interval: string) =>
    query(server.databaseUrl, 'UPDATE login SET expires_at = now() + $1::interval WHERE user_id = $2', [
      interval,
      person.id,
    ]);
  await expireIn('1 day');
  expect((await as(person).send('/api/trpc/cells.list')).headers.get('Set-Cookie')).toContain(`Max-Age=${7 * 86_400}`);
  await expireIn('-1 s');
  expect(await statusFor(person)).toBe(401);
});

test('a token notes its use, and has idempotency keys of its own', async () => {
  const [one, other] = [await addToken(server, 'operator'), await addToken(server, 'operator')];
  const usedAt = async () =>
    (await server.trpc.accounts.tokens.list.query()).items.find(({ id }) => id === one.id)!.usedAt;
  expect(await usedAt()).toBeUndefined();
  await as(one).call('PUT', '/cells', [cell('a')]);
  await expect.poll(usedAt).toBeDefined();
  for (const [n, token] of [one, other].entries()) {
    const response = await as(token).rest('POST', '/commands', [attach(n)], { 'Idempotency-Key': 'same' });
    expect(await response.json()).toMatchObject([{ outcome: 'ok' }]);
  }
  await expect(addToken(server, 'viewer', one.name)).rejects.toMatchObject({ data: { faults: [{ field: 'name' }] } });
});

test('no password, link or token is stored as it is', async () => {
  const { token } = await addToken(server, 'viewer');
  const { link } = await server.trpc.accounts.invite.mutate({ name: 'New', email: 'new@noc.example', role: 'viewer' });
  const tables = ['person', 'credential', 'api_token', 'audit_entry', 'setting'];
  const stored = JSON.stringify(
    await Promise.all(tables.map((table) => query(server.databaseUrl, `SELECT * FROM ${table}`))),
  );
  expect(stored).toContain('new@noc.example');
  for (const secret of [PASSWORD, secretOf(link), token.slice(-32)]) expect(stored).not.toContain(secret);
});

test('a change whose audit row cannot be written does not happen', async () => {
  await query(server.databaseUrl, "ALTER TABLE audit_entry ADD CHECK (target <> 'unrecorded')");
  await expect(addToken(server, 'viewer', 'unrecorded')).rejects.toMatchObject(refusal(500));
  expect((await server.trpc.accounts.tokens.list.query()).items.map(({ name }) => name)).not.toContain('unrecorded');
});

test('the audit log is paged, and filtered by who, kind and literal text', async () => {
  const { list, entry, choices } = server.trpc.accounts.audit;
  const author = await addPerson(server, 'administrator');
  for (const name of ['100% up', '100 up']) await addToken(as(author), 'viewer', name);
  const targets = async (search: object) => (await list.query(search)).items.map(({ target }) => target);
  expect(await targets({ who: author.id, kind: 'token' })).toEqual(['100 up', '100% up']);
  expect(await targets({ text: '0% UP' })).toEqual(['100% up']);

  const first = await list.query({ who: author.id, limit: 2 });
  expect(await list.query({ who: author.id, before: first.next! })).toMatchObject({
    items: [{ action: 'account.password' }],
    next: null,
  });
  expect(await entry.query(first.items[0])).toMatchObject({
    actorName: author.name,
    before: null,
    after: { role: 'viewer' },
  });
  expect((await choices.query()).kinds).toEqual(['account', 'cell', 'token']);
});

test('while the database is away, good credentials get 503 and keep their subscriptions', async () => {
  const [person, token] = [await addPerson(server, 'viewer'), await addToken(server, 'viewer')];
  const states: string[] = [];
  const subscription = as(person).trpc.pulse.subscribe(undefined, {
    onData: ({ runtime }) => states.push(runtime.state),
  });
  onTestFinished(() => subscription.unsubscribe());
  await expect.poll(() => states).toContain('ready');

  const name = new URL(server.databaseUrl).pathname.slice(1);
  const administer = (sql: string) => query(process.env.HEADROOM_TEST_DATABASE_URL!, sql);
  await administer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await administer(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`);
  await expect.poll(() => states.filter((state) => state === 'recovering').length).toBeGreaterThan(2);
  expect([await statusFor(person), await statusFor(token), await signIn(person.email, PASSWORD)]).toEqual([
    503, 503, 503,
  ]);
  await expectProblem(post('sign-out', {}, person.credentials), 503);

  await administer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  await expect.poll(() => states.at(-1)).toBe('ready');
  expect([await statusFor(person), await statusFor(token)]).toEqual([200, 200]);
});
