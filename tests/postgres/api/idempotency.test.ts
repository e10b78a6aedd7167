import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { createTestDatabase } from '../../support/postgres';
import { startTestServer, type Clients } from '../../support/server';
import {
  DROPPING,
  attach,
  detach,
  expectProblem,
  liveSessions,
  range,
  report,
  resetCells,
  useServer,
} from '../fixtures';

const server = useServer(DROPPING);
const post = (to: Clients, key: string, commands: object[]) =>
  to.rest('POST', '/commands', commands, { 'Idempotency-Key': key });
const answerTo = async (...call: Parameters<typeof post>) => (await post(...call)).text();

beforeEach(() => resetCells(server));

test('a repeat gets the first answer to the letter, and applies nothing', async () => {
  const commands = [attach(1, { arp: { level: 5 } }), attach(2), report(85)];
  const first = await answerTo(server, 'repeat', commands);
  expect(JSON.parse(first)).toMatchObject([
    { outcome: 'ok' },
    { outcome: 'ok' },
    { dropped: [{ cause: 'CONGESTION' }] },
  ]);
  await server.call('POST', '/commands', [detach(1)]);
  expect(await answerTo(server, 'repeat', commands)).toBe(first);
  expect(await liveSessions(server)).toEqual([]);
});

test('simultaneous repeats are applied once', async () => {
  const answers = await Promise.all(range(8).map(() => answerTo(server, 'at once', [attach(1)])));
  expect(answers.map((answer) => JSON.parse(answer))).toMatchObject(range(8).map(() => [{ outcome: 'ok' }]));
});

test('the order of fields does not matter, but other commands are refused', async () => {
  const first = await answerTo(server, 'reused', [attach(1)]);
  expect(await answerTo(server, 'reused', [Object.fromEntries(Object.entries(attach(1)).reverse())])).toBe(first);
  await expectProblem(post(server, 'reused', [attach(2)]), 400, 'Idempotency-Key');
  expect(await liveSessions(server)).toEqual(['s1']);
});

test('a malformed call does not use up its key', async () => {
  await expectProblem(post(server, 'mended', [attach(1, { qci: 0 })]), 400, '[0].qci');
  expect((await post(server, 'mended', [attach(1)])).status).toBe(200);
});

test.for([0, 256])('a key of %i characters is refused', async (length) => {
  await expectProblem(post(server, 'k'.repeat(length), [attach(1)]), 400, 'Idempotency-Key');
});

test('a key outlives a restart', async () => {
  const { url: databaseUrl, drop } = await createTestDatabase();
  onTestFinished(drop);
  const before = await startTestServer({ databaseUrl });
  await resetCells(before);
  const first = await answerTo(before, 'lasting', [attach(1)]);
  await before.stop();

  const after = await startTestServer({ databaseUrl });
  onTestFinished(after.stop);
  expect(JSON.parse(first)).toMatchObject([{ outcome: 'ok' }]);
  expect(await answerTo(after, 'lasting', [attach(1)])).toBe(first);
});
