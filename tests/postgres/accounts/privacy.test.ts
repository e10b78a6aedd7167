import { beforeAll, expect, test } from 'vitest';
import { z } from 'zod';
import { ROUTES } from '@/server/api/rest/app';
import { appRouter } from '@/server/api/trpc/router';
import { LTE_POLICY } from '@/server/engine';
import { screenFor } from '@/server/services/accounts/privacy/screen';
import { addToken } from '../../support/accounts';
import { clientsFor, type Clients } from '../../support/server';
import { attach, cell, liveBearers, pagesOf, parsed, report, useServer, voiceCall } from '../fixtures';

/** Named by its ECGI, which is as long as an IMSI. */
const CELL = '234150000123456';
const [LIVE, TWIN, SHORT, GONE, SHORT_GONE] = [
  '234159876540001',
  '234151111110001',
  '2341577',
  '234155555550002',
  '23415888',
];
const BARRED = '234157777770003';
const IMSIS = [LIVE, TWIN, SHORT, GONE, SHORT_GONE];
const imsisIn = (text: string) => [...IMSIS, BARRED].filter((imsi) => text.includes(imsi));

const server = useServer();
let viewer: Clients;
beforeAll(async () => {
  viewer = clientsFor(server.url, (await addToken(server, 'viewer')).credentials);
  await server.call('PUT', '/cells', [cell(CELL)]);
  await server.call('PUT', `/policies/default?note=For ${LIVE} and ${SHORT_GONE}`, LTE_POLICY);
  await server.call(
    'POST',
    '/commands',
    IMSIS.flatMap((ue) => [
      attach(0, { ue, cell: CELL, session: `pgw;0${ue};1`, arp: { level: 2 } }),
      voiceCall(0, {
        flow: `call-${ue}`,
        session: `pgw;0${ue};1`,
        sharingId: `${ue}@ims`,
        arp: { level: 2 },
        service: `Call of ${ue}`,
      }),
    ]),
  );
  // An episode in which a newcomer is barred, so that the alarms have somebody to tell of.
  await server.call('POST', '/commands', [report(99, { cell: CELL }), attach(0, { ue: BARRED, cell: CELL })]);
  const preempt = (ue: string) => ({ op: 'preempt', bearer: `${ue}/5`, reason: `Asked for by ${SHORT} and ${LIVE}` });
  await server.services.runtime.submit(parsed(preempt(GONE), preempt(SHORT_GONE)));
});

/** The text of every answer, refusals too, to every read that is open to viewers. */
async function readEverything({ send }: Clients) {
  const answers = new Map<string, string>();
  const read = async (name: string, path: string) =>
    answers.set(name, (answers.get(name) ?? '') + (await (await send(path)).text()));
  for (const [index, imsi] of IMSIS.entries()) {
    const values = {
      id: index + 1,
      cell: CELL,
      name: 'default',
      ueRef: server.services.pseudonyms.refOf(imsi),
      range: '1h',
      order: 'oldest',
      offset: 0,
      limit: 50,
      policy: LTE_POLICY,
    };
    for (const [name, { _def }] of Object.entries(
      appRouter._def.procedures as unknown as Record<string, typeof appRouter.cells.get>,
    )) {
      if (_def.type !== 'query' || (_def.meta as { role: string }).role !== 'viewer') continue;
      const [schema] = _def.inputs as z.ZodType[];
      const needed = (schema && z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }).required) ?? [];
      const input = Object.fromEntries(Object.entries(values).filter(([field]) => needed.includes(field)));
      await read(name, `/api/trpc/${name}?input=${encodeURIComponent(JSON.stringify(input))}`);
    }
  }
  for (const { method, path } of ROUTES.filter(({ role }) => role === 'viewer'))
    if (method === 'GET') await read(path, `/api/v1${path.replace('{name}', 'default').replace(/\{\w+\}/g, '1')}`);
  return answers;
}

test('no read gives a viewer a full IMSI, though the same reads give them to others', async () => {
  await expect.poll(async () => (await server.trpc.alarms.list.query({})).items).not.toEqual([]);
  const leaking = async (clients: Clients) =>
    [...(await readEverything(clients))].flatMap(([name, text]) => (imsisIn(text).length > 0 ? [name] : []));
  expect(await leaking(server)).toEqual(
    expect.arrayContaining([
      'subscribers.search',
      'subscribers.get',
      'history.decisions',
      'history.decision',
      'policies.get',
      'alarms.decisions',
      '/bearers',
      '/drops',
    ]),
  );
  expect(await leaking(viewer)).toEqual([]);
});

test('all else is as it was: cell names, times, refs and cursors', async () => {
  const [[full], [masked]] = await Promise.all(
    [server, viewer].map(
      async ({ trpc }) => (await trpc.history.decisions.query({ ueRef: server.services.pseudonyms.refOf(GONE) })).items,
    ),
  );
  expect(masked).toMatchObject({ at: full.at, cell: CELL, ueRef: full.ueRef, subject: { ue: '23415••••••0002' } });
  expect(await viewer.trpc.cells.list.query()).toMatchObject([{ id: CELL }]);
  expect((await pagesOf(viewer, '/bearers?limit=1')).flat()).toHaveLength((await liveBearers(server)).length);
});

test('errors are masked too', async () => {
  const message = 'There is no cell named "23415••••••0001".';
  await expect(viewer.trpc.cells.get.query({ cell: LIVE })).rejects.toMatchObject({ message });
  expect((await (await viewer.rest('GET', `/policies/${SHORT}`)).json()).detail).toContain('23••••7');
});

test('so are the events of a subscription', async () => {
  const { credentials } = await addToken(server, 'viewer', `Probe ${LIVE}`);
  const pulse = await new Promise((onData, onError) => {
    const subscription = clientsFor(server.url, credentials).trpc.pulse.subscribe(undefined, {
      onData: (data) => (onData(data), subscription.unsubscribe()),
      onError,
    });
  });
  expect(pulse).toMatchObject({ actor: { name: 'Probe 23415••••••0001 (token)' } });
});

test('in exported text, a short IMSI that has left is told from a rate', async () => {
  const context = { ...server.services, actor: { id: 'v', name: 'V', role: 'viewer' as const } };
  expect(await screenFor(context, `imsi,cell,kbps\r\n${SHORT_GONE},${CELL},23415889\r\n`)).toBe(
    `imsi,cell,kbps\r\n23••••88,${CELL},23415889\r\n`,
  );
});

test('a viewer finds a whole IMSI or its shown digits, and learns nothing of the hidden ones', async () => {
  const found = async ({ trpc }: Clients, text: string) => (await trpc.subscribers.search.query({ text })).total;
  for (const text of ['234159', '40001', '987654', LIVE.slice(0, -1)])
    expect([await found(server, text), await found(viewer, text)], text).toEqual([1, 0]);
  expect(await Promise.all([LIVE, '0001', '23415••••••0001'].map((text) => found(viewer, text)))).toEqual([1, 2, 2]);
  expect((await viewer.trpc.subscribers.search.query({ text: GONE })).departed).toBeDefined();
});

test("a viewer's pages follow the shown digits, and skip nobody", async () => {
  await server.call('POST', '/commands', [attach(1, { ue: '234150000000009', cell: CELL, arp: { level: 2 } })]);
  const shown = [];
  for (let after: string | null | undefined; after !== null;) {
    const page = await viewer.trpc.subscribers.search.query({ after, limit: 1 });
    shown.push(...page.items.map(({ ue }) => ue));
    after = page.next;
  }
  expect(shown).toEqual(['23415••••••0001', '23415••••••0001', '23415••••••0009', '23••••7']);
});
