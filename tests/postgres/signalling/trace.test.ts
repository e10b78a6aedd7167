import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { avp } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { octets } from '@/server/diameter/codec/types';
import type { AvpNode } from '@/server/diameter/trace/tree';
import { addToken } from '../../support/accounts';
import { requestFrom } from '../../support/diameter';
import { connectCore, type Core } from '../../support/diameter-core';
import { attach, call, ccr, connectedCall, hangUp, newUe, viewOf } from '../../support/diameter-pcrf';
import { clientsFor, startTestServer, type Clients, type TestServer } from '../../support/server';

const UE = { id: 'pgw.test;234159876543210;1', imsi: '234159876543210', ip: '10.99.0.1' };
/** TS 29.217 5.3.11: two digits to an octet, the earlier in the low half, and a filler. */
const PACKED = '32149578563412f0';

let server: TestServer;
let core: Core;
let viewer: Clients;
let cell: string;
const refOf = (imsi: string) => server.services.pseudonyms.refOf(imsi);
const ladder = async (imsi: string, { trpc }: Clients = server) =>
  (await trpc.signalling.messages.query({ ueRef: refOf(imsi), limit: 200 })).items.reverse();
const flatten = (avps: AvpNode[] | null | undefined): AvpNode[] =>
  (avps ?? []).flatMap((each) => [each, ...flatten(each.children)]);

const untilActionsAre = (statuses: string[]) =>
  vi.waitFor(async () => expect(await viewOf(server).statuses(UE.id)).toEqual(statuses), 60_000);

beforeAll(async () => {
  server = await startTestServer();
  core = await connectCore(server);
  viewer = clientsFor(server.url, (await addToken(server, 'viewer')).credentials);
  cell = await viewOf(server).addCell();

  const packed = Buffer.from(PACKED, 'hex');
  const unknown = avp({ name: 'Unknown', code: 99_999, vendor: 0, flags: 0, type: octets }, packed);
  await attach(core.gateway, cell, { ue: UE, more: [unknown] });
  await attach(core.gateway, cell);
  const { id } = await connectedCall(core, UE);
  await untilActionsAre(['CONFIRMED']);
  await hangUp(core.af, id);
  await untilActionsAre(['CONFIRMED', 'CONFIRMED']);
  await ccr(core.gateway, UE.id, 3, 1);

  const list = avp(AVP.imsiList, Buffer.from(`00010100000099f9${PACKED}`, 'hex'));
  const report = [avp(AVP.aggregatedCongestionInfo, [list]), avp(AVP.congestionLevelValue, 2)];
  const avps = [avp(AVP.sessionId, 'rcaf;1'), avp(AVP.aggregatedRuciReport, report)];
  const arr = requestFrom('rcaf.test', COMMAND.aggregatedReport, avps, { application: APPLICATION.np });
  server.services.signalling.trace.record('in', arr, 'rcaf.test');
});
afterAll(() => Promise.all([core.stop(), server.stop()]));

test("a UE's ladder has its Gx, Rx and Np messages and nobody else's, after it has left too", async () => {
  const messages = await ladder(UE.imsi);
  const namesOn = (name: string) => messages.filter((each) => each.interface === name).map((each) => each.name);
  expect(namesOn('Gx')).toEqual(['CCR-I', 'CCA-I', 'RAR', 'RAA', 'RAR', 'RAA', 'CCR-T', 'CCA-T']);
  expect(namesOn('Rx')).toEqual(['AAR', 'AAA', 'STR', 'STA']);
  expect(messages.at(-1)).toMatchObject({ name: 'ARR', gist: '2 reports, level 2', direction: 'in' });
  expect(messages).toHaveLength(13);
});

test('a message opens to named values', async () => {
  const [first] = await ladder(UE.imsi);
  const { command, avps } = await server.trpc.signalling.message.query({ id: first.id });
  expect(command).toBe('Credit-Control-Request');
  expect(flatten(avps)).toEqual(
    expect.arrayContaining(
      [
        { name: 'CC-Request-Type', value: '1', meaning: 'Initial' },
        { name: 'Subscription-Id-Data', value: UE.imsi },
        { name: '3GPP-User-Location-Info', value: cell },
        { name: 'APN-Aggregate-Max-Bitrate-DL', meaning: '50 Mbit/s' },
        { name: 'Allocation-Retention-Priority', meaning: 'ARP 9, may not pre-empt, vulnerable' },
        { name: 'AVP 99999', value: PACKED },
      ].map((each) => expect.objectContaining(each)),
    ),
  );
  await expect(server.trpc.signalling.message.query({ id: 1e9 })).rejects.toThrow('no longer kept');
});

test('a viewer gets the IMSI in no form, and no capture', async () => {
  const everything = async (clients: Clients) => {
    const messages = await ladder(UE.imsi, clients);
    const details = await Promise.all(messages.map(({ id }) => clients.trpc.signalling.message.query({ id })));
    return JSON.stringify([messages, details, await clients.trpc.signalling.actions.query({ limit: 50 })]);
  };
  const [full, masked] = [await everything(server), await everything(viewer)];
  for (const form of [UE.imsi, PACKED]) expect([full.includes(form), masked.includes(form)]).toEqual([true, false]);
  expect(masked).not.toContain(Buffer.from(UE.imsi).toString('hex'));
  expect(masked).toContain('"imsis":["00101••••••0999","23415••••••3210"]');
  await expect(viewer.trpc.signalling.capture.query({})).rejects.toMatchObject({ data: { httpStatus: 403 } });
});

test('errors are counted by result code, and can be listed alone', async () => {
  await call(core.af, newUe());
  await call(core.af, newUe());
  expect((await server.trpc.signalling.status.query())?.errors).toMatchObject([
    { code: 5065, name: 'IP-CAN session not available', interface: 'Rx', direction: 'out', count: 2 },
  ]);
  const { items } = await server.trpc.signalling.messages.query({ errorsOnly: true, limit: 10 });
  expect(items.map(({ name }) => name)).toEqual(['AAA', 'AAA']);
});

test('a drop that the gateway refuses shows as failed, and its bearer leaves the line-up', async () => {
  const view = viewOf(server);
  const busy = await view.addCell();
  const ue = await attach(core.gateway, busy, { level: 15 });
  const { attachment } = await server.trpc.subscribers.get.query({ ueRef: refOf(ue.imsi) });
  expect(attachment?.sessions).toMatchObject([
    { gateway: { host: 'pgw.test', locatedAt: expect.any(Number) }, bearers: [{ estimated: true }] },
  ]);

  core.gateway.reactions.set(ue.id, () => ({ outcome: 5012 }));
  await view.report(busy, 99);
  await expect.poll(() => view.statuses(ue.id)).toEqual(['FAILED']);
  const { items } = await server.trpc.history.decisions.query({ ueRef: refOf(ue.imsi), kinds: ['DROP', 'THROTTLE'] });
  expect(await viewer.trpc.signalling.actionsForDecisions.query({ ids: items.map(({ id }) => id) })).toMatchObject([
    { decision: items[0].id, status: 'FAILED', gateway: 'pgw.test' },
  ]);
  expect(await server.trpc.signalling.actionCounts.query()).toEqual({ PENDING: 0, CONFIRMED: 2, FAILED: 1 });
  expect((await server.trpc.cells.lineup.query({ cell: busy, level: 1, offset: 0, limit: 10 })).total).toBe(0);
});
