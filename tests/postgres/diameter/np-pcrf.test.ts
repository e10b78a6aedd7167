import { afterAll, beforeAll, expect, test } from 'vitest';
import { avp } from '@/server/diameter/codec/avp';
import { AVP } from '@/server/diameter/codec/dictionary';
import { Np } from '@/server/diameter/np/np';
import { readSubscriber, writeAggregated, writeSingle, writeSubscriber } from '@/server/diameter/np/reports';
import { bearersOf } from '@/server/engine';
import { npSettingsSchema } from '@/server/services/schemas/np';
import * as gx from '../../support/diameter-pcrf';
import { attach as webSession, detach, imsi, lockTable, range, useServer } from '../fixtures';
import { ARR, dial, foreignPeer, freshNetwork, listenFor, NRR, startNp } from './np-fixture';

const server = useServer();
const about = (ue: number, level: number, apn = 'internet') => ({ imsi: imsi(ue), apn, level });
const capsOf = (...ues: number[]) =>
  server.services.runtime.read((network) =>
    ues.flatMap((ue) => {
      const found = network.ues.get(imsi(ue));
      return found ? bearersOf(found).map(({ capKbps }) => capKbps ?? 'free') : ['gone'];
    }),
  );

async function startPcrfEnd(settings: object = {}) {
  const pcrf = await startNp(server, { reporting: false, ...settings }, { name: 'pcrf.test' });
  await listenFor(pcrf.node, 'rcaf.test', 'other.test');
  return pcrf;
}

async function foreignRcaf(pcrf: Awaited<ReturnType<typeof startPcrfEnd>>, name = 'rcaf.test') {
  const peer = foreignPeer(name);
  await dial(peer.node, pcrf.node);
  const nrr = (ue: number, level: number, apn?: string) =>
    peer.ask(NRR, 'pcrf.test', writeSingle(about(ue, level, apn), name));
  const released = () => peer.received.map(({ avps }) => [readSubscriber(avps).imsi, avps.get(AVP.ruciAction)]);
  return Object.assign(peer, { nrr, released });
}

async function withUes(count: number, settings: object = {}) {
  const { submit } = await freshNetwork(server);
  await submit(...range(count).map((n) => webSession(n)));
  const pcrf = await startPcrfEnd(settings);
  return { submit, pcrf, rcaf: await foreignRcaf(pcrf) };
}

test('an NRR is answered with our name, and throttles its own APN until the level clears', async () => {
  const { rcaf, submit } = await withUes(1);
  await submit(webSession(1, { session: 'video', apn: 'Video' }));
  const answer = await rcaf.nrr(1, 1, 'video.mnc001.mcc001.gprs');
  expect([answer.code, answer.avps.get(AVP.pcrfAddress), answer.avps.get(AVP.authSessionState)]).toEqual([
    2001,
    'pcrf.test',
    1,
  ]);
  expect(answer.avps.raw().filter(({ vendor }) => ![0, 10415].includes(vendor))).toEqual([]);
  expect(await capsOf(1)).toEqual(['free', 256]);
  await rcaf.nrr(1, 0, 'video');
  expect(await capsOf(1)).toEqual(['free', 'free']);
});

test('an unknown user gets 5030 in an NRR alone, and dropping is capped for the whole ARR', async () => {
  const { rcaf, pcrf } = await withUes(3, { throttleKbps: 64 });
  expect([(await rcaf.nrr(9, 1)).code, (await rcaf.nrr(1, 1, 'ims')).code]).toEqual([5030, 5030]);
  const arr = () => rcaf.ask(ARR, 'pcrf.test', writeAggregated([1, 9, 2, 3].map((ue) => about(ue, 2))));
  expect((await arr()).code).toBe(2001);
  expect(await capsOf(1, 2, 3)).toEqual([64, 64, 64]);
  pcrf.configure({ dropping: true, maxDropsPerReport: 2 });
  await arr();
  expect(await capsOf(1, 2, 3)).toEqual([64, 'gone', 'gone']);
  expect(pcrf.np.stats.reportsReceived).toBe(10);
});

test('a faulty report is refused by name, and changes nothing', async () => {
  const { rcaf, pcrf } = await withUes(1);
  const who = writeSubscriber(about(1, 1));
  const crookedList = avp(AVP.aggregatedRuciReport, [
    avp(AVP.aggregatedCongestionInfo, [avp(AVP.imsiList, Buffer.alloc(11))]),
    avp(AVP.calledStationId, 'internet'),
    avp(AVP.congestionLevelValue, 1),
  ]);
  const answers = [
    await rcaf.ask(NRR, 'pcrf.test', who),
    await rcaf.ask(NRR, 'pcrf.test', [...who, avp(AVP.congestionLevelValue, 32)]),
    await rcaf.ask(ARR, 'pcrf.test', [...writeAggregated([about(1, 1)]), crookedList]),
  ];
  pcrf.configure({ aggregation: false });
  answers.push(await rcaf.ask(ARR, 'pcrf.test', writeAggregated([about(1, 1)])));
  expect(answers.map(({ code, avps }) => [code, avps.get(AVP.errorMessage)])).toEqual([
    [5005, 'Congestion-Level-Value is missing.'],
    [5004, 'Congestion-Level-Value must be 0 to 31.'],
    [5004, 'IMSI-List must hold 8 octets per IMSI.'],
    [3001, 'Aggregation is off here.'],
  ]);
  expect(await capsOf(1)).toEqual(['free']);
});

test('a context is released when another RCAF takes over, and when its session ends', async () => {
  const { rcaf, pcrf, submit } = await withUes(1);
  const other = await foreignRcaf(pcrf, 'other.test');
  await rcaf.nrr(1, 1);
  await other.nrr(1, 0);
  expect(await capsOf(1)).toEqual([256]);

  const answer = new Promise<() => void>((held) => {
    rcaf.react = () => new Promise((resolve) => held(() => resolve({ outcome: 2001 })));
  });
  await other.nrr(1, 1);
  const letGo = await answer;
  expect((await rcaf.nrr(1, 1)).code).toBe(4144);
  letGo();
  await submit(detach(1));
  await expect.poll(other.released).toEqual([[imsi(1), 2]]);
  expect(rcaf.released()).toEqual([[imsi(1), 2]]);
  await expect.poll(() => server.services.db.peerState.count()).toBe(0);
});

test('a level that nobody repeats ends, after a restart too', async () => {
  const { rcaf, pcrf } = await withUes(1);
  await rcaf.nrr(1, 1);
  await pcrf.np.stop();
  expect(await capsOf(1)).toEqual([256]);
  await startPcrfEnd({ levelLastsSeconds: 1 });
  await expect.poll(() => capsOf(1)).toEqual(['free']);
});

test('a report that could not be stored gets 3004, and is taken when it comes again', async () => {
  const { rcaf } = await withUes(1);
  const lock = await lockTable(server.databaseUrl, 'installation');
  const answer = rcaf.nrr(1, 1);
  await lock.untilAwaited();
  await lock.cutOffWaiters();
  await lock.release();
  expect((await answer).code).toBe(3004);
  await expect.poll(async () => (await rcaf.nrr(1, 1)).code).toBe(2001);
  expect(await capsOf(1)).toEqual([256]);
});

let second: gx.TestPcrf;
beforeAll(async () => void (second = await gx.startPcrf()));
afterAll(() => second.stop());

test('two Headrooms agree to aggregate, and the throttles reach the gateway', async () => {
  const settings = npSettingsSchema.parse({ maxReports: 50 });
  const np = await Np.start(second.server.services, second.node, settings);
  const ecgi = await second.addCell();
  const ues = await Promise.all(range(3).map(() => gx.attach(second.gateway, ecgi, { level: 13 })));
  const policies = () => Promise.all(ues.map(async (ue) => (await gx.nextPolicy(second.gateway, ue)).ambr?.dlKbps));

  const { attach, setLevel } = await freshNetwork(server);
  await attach(ues.map((ue) => Number(ue.imsi.slice(5))));
  const rcaf = await startNp(server, {}, { name: 'other.test' });
  await dial(rcaf.node, second.node);
  await setLevel(1);
  expect(await policies()).toEqual([256, 256, 256]);
  await rcaf.carried(3);
  await setLevel(0);
  expect(await policies()).toEqual([50_000, 50_000, 50_000]);
  expect(rcaf.np.stats.pcrfs).toMatchObject([{ aggregates: true, maxReports: 50, nrrsSent: 3, arrsSent: 1 }]);

  await gx.ccr(second.gateway, ues[0]!.id, 3, 1);
  await expect.poll(() => rcaf.np.stats.contexts).toBe(2);
  await np.stop();
});
