import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ROUTES } from '@/server/api/rest/app';
import { MOST_JOBS } from '@/server/simulator/jobs/queue';
import { HEADROOM_ITSELF } from '@/server/services/access';
import { reportAnswer } from '@/server/services/captures/answer';
import { CAPTURES_KEPT, keepCapture } from '@/server/services/captures/store';
import { addToken } from '../../support/accounts';
import { learnFrom, settings } from '../../support/captures';
import { PHONE, SAMPLE_CAPTURES } from '../../support/sample-captures';
import { clientsFor } from '../../support/server';
import { useServer } from '../fixtures';

const server = useServer();
const BUSY = SAMPLE_CAPTURES['busy-phone.pcapng']();
const upload = (query: string, bytes: Buffer) =>
  server.send(`/api/v1/captures?${query}`, { method: 'POST', body: new Uint8Array(bytes) });

/** Holds the queue until it is let go. */
async function blockQueue() {
  let release!: () => void;
  const held = new Promise<void>((resolve) => (release = resolve));
  const bytes = (async function* () {
    yield BUSY;
  })();
  const job = await server.services.captures.start({ name: 'first', settings: settings(), bytes, keep: () => held });
  return () => (release(), job.ended);
}

test('an upload is learnt from, stored, shown to a viewer, audited and removed', async () => {
  const answer = await (await upload(`name=a%20%3Cb%3E.gz&ue=${PHONE}&maxFilters=4`, gzipSync(BUSY))).json();
  const direct = JSON.parse(JSON.stringify(reportAnswer(await learnFrom(BUSY, { ue: PHONE, maxFilters: '4' }))));
  const { id } = answer;
  const link = `${server.url}/flows/captures/${id}`;
  expect(answer).toEqual({ ...direct, id, link, name: 'a <b>.gz', state: 'done', progress: 1 });
  expect(ROUTES.find(({ operationId }) => operationId === 'readCapture')?.answer.parse(answer)).toEqual(answer);

  const viewer = clientsFor(server.url, (await addToken(server, 'viewer')).credentials);
  expect(await viewer.call('GET', `/captures/${id}`)).toEqual(answer);
  expect((await viewer.call('GET', '/captures')).items).toMatchObject([{ id, ues: 1, downlinkPackets: 150 }]);

  await server.call('DELETE', `/captures/${id}`);
  expect((await server.rest('GET', `/captures/${id}`)).status).toBe(404);
  const { db, captures } = server.services;
  const entries = await db.auditEntry.findMany({ where: { target: 'a <b>.gz' }, orderBy: { id: 'asc' } });
  expect(entries.map(({ action }) => action)).toEqual(['capture.read', 'capture.remove']);
  expect([await db.captureUe.count(), captures.underWay()]).toEqual([0, []]);
});

test.for([
  ['name=notes.txt', 'notes.txt: this is not a pcap or pcapng capture: it is text'],
  ['maxFilters=0', 'maxFilters: must be at least 1'],
  ['components=port', 'components: "port" is not one of protocol'],
])('%s answers 400 with the cause, and stores nothing', async ([query, cause]) => {
  const response = await upload(query!, Buffer.from('some notes'));
  expect(await response.json()).toMatchObject({ status: 400, detail: expect.stringContaining(cause!) });
  expect(await server.services.db.capture.count()).toBe(0);
});

test('captures wait their turn, up to a limit, and a cancelled one frees its place at once', async () => {
  const release = await blockQueue();
  const ids = [];
  for (let count = 1; count < MOST_JOBS; count += 1) {
    const { id, state } = await (await upload('wait=false', BUSY)).json();
    expect(state).toBe('waiting');
    ids.push(id);
  }
  expect((await upload('wait=false', BUSY)).status).toBe(503);
  for (const id of ids)
    expect(await server.call('POST', `/captures/${id}/cancel`)).toMatchObject({ state: 'cancelled' });
  await expect.poll(() => server.services.captures.underWay().map(({ name }) => name)).toEqual(['first']);
  await release();
  expect(await server.services.db.capture.count()).toBe(0);
});

test('cancelling a running capture stops it before anything is kept', async () => {
  const { captures } = server.services;
  const kept: string[] = [];
  const bytes = (async function* () {
    yield BUSY;
  })();
  const job = await captures.start({ name: 'x', settings: settings(), bytes, keep: async (id) => void kept.push(id) });
  await new Promise(setImmediate);
  expect(captures.stateOf(job.id)).toMatchObject({ state: 'running' });
  captures.cancel(job.id);
  await job.ended;
  expect([kept, captures.stateOf(job.id), captures.underWay()]).toEqual([[], { state: 'cancelled' }, []]);
});

test('the oldest results make way', async () => {
  const { db } = server.services;
  const data = Array.from({ length: CAPTURES_KEPT }, (_, n) => {
    return { id: `old ${n}`, name: 'old', author: 'a', createdAt: new Date(n), settings: {}, facts: {}, totals: {} };
  });
  await db.capture.createMany({ data });
  await keepCapture(db, HEADROOM_ITSELF, { id: 'new', name: 'new', settings: settings() }, await learnFrom(BUSY));
  const ids = (await db.capture.findMany({ orderBy: { createdAt: 'asc' } })).map(({ id }) => id);
  expect([ids.length, ids[0], ids.at(-1)]).toEqual([CAPTURES_KEPT, 'old 1', 'new']);
});
