import { describe, expect, test } from 'vitest';
import { encodeAnswer } from '@/server/diameter/base/answers';
import { avp, type AvpList } from '@/server/diameter/codec/avp';
import { AVP } from '@/server/diameter/codec/dictionary';
import type { Message } from '@/server/diameter/codec/message';
import { readAggregated, writeSubscriber } from '@/server/diameter/np/reports';
import { ACCEPT, SILENCE } from '../../support/diameter';
import { attach as session, cell, detach, imsi, range, useServer } from '../fixtures';
import {
  ARR,
  dial,
  ECGI,
  freshNetwork,
  listenFor,
  MUR,
  NRR,
  routingAgent,
  simulatedPcrf,
  startNp,
  withForeignPcrf,
} from './np-fixture';

const server = useServer();
const AGGREGATING = { peers: [{ originHost: 'PCRF.test' }] };
const uesIn = ({ avps }: Message) => readAggregated(avps).map((report) => Number(report.imsi.slice(5)));
const levelsIn = (messages: Message[]) => messages.map(({ avps }) => avps.get(AVP.congestionLevelValue));
const hostOf = ({ avps }: Message) => avps.get(AVP.destinationHost);
const storedContexts = () => server.services.db.peerState.count({ where: { kind: 'np-context' } });

async function throughAgent(
  pcrfs: ReturnType<typeof simulatedPcrf>[],
  bind?: (ue: number, apn: string) => number,
  settings = {},
) {
  const network = await freshNetwork(server);
  const agent = await routingAgent(pcrfs, bind);
  const rcaf = await startNp(server, settings);
  await dial(rcaf.node, agent);
  return { ...network, agent, rcaf };
}
const threePcrfs = () => range(3).map((n) => simulatedPcrf(`pcrf${n}.test`));

describe('aggregation', () => {
  test('8 UEs on three PCRFs take 3 messages at the second change of level, and again after a restart', async () => {
    const pcrfs = threePcrfs();
    const { rcaf, agent, attach, setLevel } = await throughAgent(pcrfs, (ue) => (ue <= 3 ? 0 : ue === 4 ? 1 : 2));
    await attach(range(8));
    await setLevel(1);
    await rcaf.carried(8);
    expect(rcaf.requests(NRR).map(hostOf)).toEqual(range(8).map(() => undefined));

    await setLevel(2);
    await rcaf.carried(16);
    const expected = { 'pcrf1.test': [1, 2, 3], 'pcrf2.test': [4], 'pcrf3.test': [5, 6, 7, 8] };
    expect(rcaf.sent).toHaveLength(8 + 3);
    expect(Object.fromEntries(rcaf.requests(ARR).map((arr) => [hostOf(arr), uesIn(arr)]))).toEqual(expected);
    expect(pcrfs[1]!.reports).toEqual([1, 2].map((level) => ({ imsi: imsi(4), apn: 'internet', level, ecgi: ECGI.a })));
    expect(rcaf.np.stats.pcrfs[2]).toMatchObject({ aggregates: true, nrrsSent: 4, arrsSent: 1, reportsCarried: 8 });

    await rcaf.np.stop();
    await rcaf.node.stop();
    await setLevel(0);
    const restarted = await startNp(server);
    await expect.poll(() => restarted.np.stats.queued).toBe(8);
    await dial(restarted.node, agent);
    await restarted.carried(8);
    expect(restarted.np.stats).toMatchObject({ nrrsSent: 0, arrsSent: 3, failed: 0 });
    expect(pcrfs.map(({ reports }) => reports.filter(({ level }) => level === 0).length)).toEqual([3, 1, 4]);
  });

  test('10,000 known UEs take at least 100 times fewer messages than reports', async () => {
    const pcrfs = threePcrfs();
    const { rcaf, attach, setLevel } = await throughAgent(pcrfs, (ue) => ue % 3);
    await attach(range(10_000));
    await setLevel(1);
    await rcaf.carried(10_000);
    await setLevel(2);
    await rcaf.carried(20_000);
    // Each PCRF has some 3,333 of them, which is four messages of up to 1,000.
    expect(rcaf.sent.length - 10_000).toBe(12);
    const told = pcrfs.flatMap(({ reports }) => reports.flatMap((each) => (each.level === 2 ? each.imsi : [])));
    expect(new Set(told).size).toBe(10_000);
  });

  test('keeps to the stricter limit and to the lanes that the PCRF names', async () => {
    const { rcaf, attach, setLevel } = await throughAgent([simulatedPcrf('pcrf.test', { maxReports: 3, lanes: 2 })]);
    await attach(range(8));
    await setLevel(1);
    await rcaf.carried(8);
    await setLevel(2);
    await rcaf.carried(16);
    expect(rcaf.requests(ARR).map(uesIn).sort()).toEqual([[1, 3, 5], [2, 4, 6], [7], [8]]);
    rcaf.configure({ maxReports: 2 });
    expect(rcaf.np.stats.pcrfs).toMatchObject([{ maxReports: 2, lanes: 2 }]);
  });

  test('a batch that would not fit in 64 KiB is split', async () => {
    const { rcaf, submit, setLevel } = await withForeignPcrf(server, AGGREGATING);
    await submit(...range(400).map((n) => session(n, { arp: { level: 2 }, apn: String(n).padEnd(100, 'x') })));
    await setLevel(1);
    await rcaf.carried(400);
    await setLevel(2);
    await rcaf.carried(800);
    expect(rcaf.requests(ARR).map(({ bytes }) => bytes.length < 65_536)).toEqual([true, true]);
  });

  test('a newer report replaces a queued one, and a cell can end a batch', async () => {
    const { rcaf, attach, setLevel } = await withForeignPcrf(server, {
      ...AGGREGATING,
      maxDelayMs: 60_000,
      maxReports: 3,
    });
    await attach([1, 2]);
    await attach([3], { cell: 'b' });
    await setLevel(1, 'a', 'b');
    await rcaf.carried(3);
    await setLevel(2);
    await setLevel(3);
    await expect.poll(() => rcaf.np.stats.pcrfs).toMatchObject([{ queued: 2 }]);
    await setLevel(2, 'b');
    await rcaf.carried(6);
    expect(rcaf.requests(ARR).map(({ avps }) => readAggregated(avps).map(({ level }) => level))).toEqual([[3, 3, 2]]);

    rcaf.configure({ flushEachCell: true });
    await setLevel(0, 'a', 'b');
    await rcaf.carried(9);
    expect(rcaf.requests(ARR).slice(1).map(uesIn)).toEqual([[1, 2], [3]]);
  });

  test('a foreign PCRF gets single reports unless it is configured, and again once it refuses an ARR', async () => {
    const { rcaf, pcrf, attach, setLevel } = await withForeignPcrf(server);
    await attach([1, 2]);
    await setLevel(1);
    await rcaf.carried(2);
    await setLevel(2);
    await rcaf.carried(4);
    expect(pcrf.received.map(hostOf)).toEqual([undefined, undefined, 'pcrf.test', 'pcrf.test']);
    expect(rcaf.np.stats.arrsSent).toBe(0);

    rcaf.configure(AGGREGATING);
    pcrf.react = ({ command }) => (command === ARR ? { outcome: 3001 } : pcrf.accept());
    await setLevel(3);
    await rcaf.carried(8);
    expect(pcrf.received.slice(4).map(({ command }) => command)).toEqual([ARR, NRR, NRR]);
    expect(rcaf.np.stats.pcrfs).toMatchObject([{ aggregates: false, retried: 2, lastProblem: 'The answer was 3001.' }]);
  });
});

describe('what is reported', () => {
  test('UEs that enter and leave a congested cell, each APN to its own PCRF', async () => {
    const pcrfs = threePcrfs();
    const { rcaf, attach, submit, setLevel } = await throughAgent(pcrfs, (_, apn) => Number(apn === 'ims'));
    await setLevel(1, 'a', 'c');
    await attach([1, 2], { cell: 'b' });
    await attach([1], { cell: 'b', session: 'ims1', apn: 'IMS.mnc001.mcc001.gprs' });
    for (const [step, to] of ['a', 'c', 'b'].entries()) {
      await submit({ op: 'handover', ue: imsi(1), cell: to });
      await rcaf.carried(2 * (step + 1));
    }
    const story = [{ level: 1, ecgi: ECGI.a }, { level: 1 }, { level: 0, ecgi: ECGI.b }];
    expect(pcrfs.map(({ reports }) => reports)).toEqual([
      story.map((each) => ({ imsi: imsi(1), apn: 'internet', ...each })),
      story.map((each) => ({ imsi: imsi(1), apn: 'ims', ...each })),
      [],
    ]);

    await expect.poll(storedContexts).toBe(2);
    await submit(detach(1), { op: 'detach', session: 'ims1' });
    await expect.poll(storedContexts).toBe(0);
    expect(rcaf.np.stats).toMatchObject({ contexts: 0, reportsCarried: 6 });
  });

  test('nothing while reporting is off or the cell observes, and the end of what was reported', async () => {
    const { rcaf, pcrf, attach, setLevel } = await withForeignPcrf(server, { reporting: false });
    await attach([1]);
    await setLevel(1);
    await setLevel(2);
    rcaf.configure({ reporting: true });
    await rcaf.carried(1);
    await server.call('PUT', '/cells', [cell('a', { mode: 'observe' })]);
    await rcaf.carried(2);
    await setLevel(3);
    await setLevel(1);
    rcaf.configure({ reporting: true, reportObservingCells: true });
    await rcaf.carried(3);
    rcaf.configure({ reporting: false });
    await rcaf.carried(4);
    expect(levelsIn(pcrf.received)).toEqual([2, 0, 1, 0]);
  });

  test('a level that stands is reported again', async () => {
    const { pcrf, attach, setLevel } = await withForeignPcrf(server, { refreshSeconds: 1 });
    await attach([1]);
    await setLevel(1);
    await expect.poll(() => levelsIn(pcrf.received).slice(0, 2)).toEqual([1, 1]);
  });

  test('restrictions and MUR are honoured', async () => {
    const { rcaf, pcrf, attach, setLevel } = await withForeignPcrf(server);
    const set = (id: number, levels: number) =>
      avp(AVP.congestionLevelDefinition, [avp(AVP.congestionLevelSetId, id), avp(AVP.congestionLevelRange, levels)]);
    const modify = async (avps: AvpList, ue = 1) =>
      (await pcrf.ask(MUR, 'rcaf.test', [...writeSubscriber({ imsi: imsi(ue), apn: 'Internet' }), ...avps])).code;
    const restriction = [
      avp(AVP.reportingRestriction, 1),
      avp(AVP.conditionalRestriction, 1),
      set(7, 0b110),
      set(8, 0b1000),
    ];
    pcrf.react = () => pcrf.accept(pcrf.received.length === 1 ? restriction : []);
    await attach([1]);
    await setLevel(1);
    await rcaf.carried(1);
    await setLevel(2);
    await setLevel(3);
    await rcaf.carried(2);

    expect(await modify([avp(AVP.ruciAction, 0), avp(AVP.reportingRestriction, 0)])).toBe(2001);
    await setLevel(1);
    await setLevel(2);
    await modify([avp(AVP.ruciAction, 1)]);
    await rcaf.carried(3);
    await modify([avp(AVP.ruciAction, 2)]);
    await setLevel(3);
    await rcaf.carried(4);
    const { congestionLevelValue: value, congestionLevelSetId: setId, congestionLocationId: place } = AVP;
    expect(
      pcrf.received.map((nrr) => [nrr.avps.get(value), nrr.avps.get(setId), nrr.avps.has(place), hostOf(nrr)]),
    ).toEqual([
      [1, undefined, true, undefined],
      [undefined, 8, false, 'pcrf.test'],
      [2, undefined, true, 'pcrf.test'],
      [3, undefined, true, undefined],
    ]);
    expect(await modify([], 2)).toBe(5030);
  });
});

describe('finding the PCRF', () => {
  test('follows a redirect, and then goes straight there', async () => {
    const { attach, setLevel } = await freshNetwork(server);
    const pcrf = simulatedPcrf('pcrf.test');
    const agent = await routingAgent([pcrf], undefined, 'redirect');
    const listed = pcrf.node.peers.map(({ config }) => config);
    await pcrf.node.listen({ host: '127.0.0.1', port: 0 });
    pcrf.node.setPeers([...listed, { originHost: 'rcaf.test' }]);
    const rcaf = await startNp(server);
    await dial(rcaf.node, agent);
    await attach([1]);
    await setLevel(1);
    await expect.poll(() => rcaf.np.stats).toMatchObject({ failed: 1, retried: 4 });

    await dial(rcaf.node, agent, pcrf.node);
    await setLevel(2);
    await rcaf.carried(6);
    await setLevel(3);
    await rcaf.carried(7);
    expect(pcrf.sent.map(({ command }) => command)).toEqual([NRR, ARR]);
    expect(pcrf.reports.map(({ level }) => level)).toEqual([2, 3]);
  });

  test('rediscovers a PCRF that has gone, and a UE that its PCRF no longer knows', async () => {
    const pcrfs = threePcrfs();
    const home = [0, 0, 1, 1];
    const { rcaf, agent, attach, setLevel } = await throughAgent(pcrfs, (ue) => home[ue]!);
    await attach([1, 2, 3]);
    await setLevel(1);
    await rcaf.carried(3);
    await pcrfs[0]!.node.stop();
    await expect.poll(() => agent.findPeer('pcrf1.test')?.link).toBeUndefined();
    pcrfs[1]!.unknown.add(imsi(3));
    home[1] = home[3] = 2;

    await setLevel(2);
    await rcaf.carried(8);
    const told = pcrfs.map(({ reports }) => reports.flatMap((each) => (each.level === 2 ? each.imsi : [])).sort());
    expect(told).toEqual([[], [imsi(2)], [imsi(1), imsi(3)]]);
    expect(rcaf.np.stats).toMatchObject({ retried: 2, failed: 0 });
  });

  test('an ARR that another PCRF accepts has not arrived', async () => {
    const { rcaf, pcrf, attach, setLevel } = await withForeignPcrf(server, AGGREGATING);
    const standIn = { ...pcrf.node.identity, originHost: 'stand-in.test' };
    pcrf.react = (request) =>
      request.command === ARR ? encodeAnswer(request, request.avps, standIn, ACCEPT) : pcrf.accept();
    await attach([1]);
    await setLevel(1);
    await rcaf.carried(1);
    await setLevel(2);
    await rcaf.carried(3);
    expect(pcrf.received.map(hostOf)).toStrictEqual([undefined, 'pcrf.test', undefined]);
  });

  test('waits for a peer, within a bounded queue', async () => {
    const { attach, setLevel } = await freshNetwork(server);
    const rcaf = await startNp(server, {}, { mostQueued: 3 });
    await attach(range(5));
    await setLevel(1);
    await expect.poll(() => rcaf.np.stats).toMatchObject({ queued: 3, failed: 2, nrrsSent: 0 });
    const pcrf = simulatedPcrf('pcrf.test');
    await listenFor(pcrf.node, 'rcaf.test');
    rcaf.configure({ refreshSeconds: 1 });
    await dial(rcaf.node, pcrf.node);
    await expect.poll(() => new Set(pcrf.reports.map((each) => each.imsi)).size).toBe(5);
  });
});

describe('answers that are not a success', () => {
  test.for([3004, { experimental: 4144 }])('%j is tried again', async (outcome) => {
    const { rcaf, pcrf, attach, setLevel } = await withForeignPcrf(server);
    pcrf.react = () => (pcrf.received.length < 3 ? { outcome } : pcrf.accept());
    await attach([1]);
    await setLevel(1);
    await rcaf.carried(3);
    expect(rcaf.np.stats).toMatchObject({ retried: 2, failed: 0, pcrfs: [{ host: 'pcrf.test' }] });
  });

  test.for([5030, 5012])('%i is not, and leaves no context behind', async (outcome) => {
    const { rcaf, pcrf, attach, setLevel } = await withForeignPcrf(server);
    pcrf.react = () => ({ outcome });
    await attach([1]);
    await setLevel(1);
    await rcaf.carried(1);
    await setLevel(0);
    await expect.poll(() => rcaf.np.stats).toMatchObject({ retried: 0, failed: 1, contexts: 0, nrrsSent: 1 });
  });

  test('a PCRF that stays silent is looked for afresh', async () => {
    const { rcaf, pcrf, attach, setLevel } = await withForeignPcrf(server, AGGREGATING, { answerMs: 500 });
    await attach([1]);
    await setLevel(1);
    await expect.poll(() => rcaf.np.stats.pcrfs).toHaveLength(1);
    const before = pcrf.received.length;
    pcrf.react = ({ command }) => (command === ARR ? SILENCE : pcrf.accept());
    await setLevel(2);
    await expect
      .poll(() => pcrf.received.slice(before, before + 4).map(hostOf))
      .toStrictEqual(['pcrf.test', 'pcrf.test', 'pcrf.test', undefined]);
  });
});
