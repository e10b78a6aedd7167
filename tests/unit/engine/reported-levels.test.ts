import { expect, test } from 'vitest';
import { explainDecision, setControls, tickIsDue, viewAllBearers, type PolicyInput } from '@/server/engine';
import { imsi, LEVELS, smallNetwork } from './fixture';

const THROTTLING = [{ ...LEVELS[0]!, throttleKbps: 100 }, LEVELS[1]!];

/** UE n has ARP 10 + n and asks for 1 Mbit/s. */
function reportedNetwork(policy: Partial<PolicyInput> = {}) {
  const small = smallNetwork(policy, policy);
  for (const ue of [1, 2, 3]) small.attach(ue, { arp: { level: 10 + ue }, dlKbps: 1_000 });
  const notify = (level: number, maxDrops = 0, throttleKbps = 400) => {
    const levels = ['s1', 's2', 's3', 'ended'].map((session) => ({ session, level }));
    return small.send({ op: 'notify', by: 'rcaf.example', levels, throttleKbps, maxDrops });
  };
  const caps = () => viewAllBearers(small.network).map(({ throttledToKbps }) => throttledToKbps ?? null);
  return { ...small, notify, caps };
}

test('a level throttles what matches its row, or the nearest row below, until it changes', () => {
  const { notify, caps } = reportedNetwork();
  const [first] = notify(20).decisions;
  expect(explainDecision(first!)).toMatch(
    /^Level 20 was reported over Np .* rcaf\.example, for which level 2 .* 400 kbit/,
  );
  expect([caps(), notify(20).decisions]).toEqual([[400, 400, 400], []]);
  notify(1, 0, 500);
  expect(caps()).toEqual([null, 500, 500]);
  notify(0);
  expect(caps()).toEqual([null, null, null]);
});

test('a cap holds where nobody has stated a demand', () => {
  const { attach, send, report, caps } = reportedNetwork();
  attach(4, { arp: { level: 15 }, estimatedDemand: true });
  send({ op: 'notify', by: 'r', levels: [{ session: 's4', level: 1 }], throttleKbps: 400 });
  report(10);
  expect(caps()[3]).toBe(400);
});

test('the cell may throttle harder, but restores only as far as the reported cap, and then rests', () => {
  const { network, notify, report, send, caps } = reportedNetwork({ levels: THROTTLING });
  notify(2);
  report(89);
  expect(caps()).toEqual([400, 100, 100]);
  for (let step = 0; step < 4; step += 1) report(10);
  expect(caps()).toEqual([400, 400, 400]);
  network.silentAfterMs = 1_000;
  expect(tickIsDue(network, 60_000)).toBe(false);

  report(89);
  send({ op: 'tick', at: '2026-01-01T00:00:00Z' });
  expect(caps()).toEqual([400, 400, 400]);
});

test('the end of a level leaves the cell’s own throttle', () => {
  const { notify, report, caps } = reportedNetwork({ levels: THROTTLING });
  notify(2);
  report(89);
  notify(0);
  expect(caps()).toEqual([null, 100, 100]);
});

test('it bars what matches, and spares a bearer that priority sharing raises', () => {
  const { notify, request, caps } = reportedNetwork();
  notify(1);
  const [refusal] = request(1, 'web', { qci: 8, arp: { level: 12 } }).decisions;
  expect(explainDecision(refusal!)).toMatch(/^Level 1 was reported over Np .* bars new/);
  expect(request(2, 'call', { qci: 1, arp: { level: 2 }, sharingId: 'g' }).outcome).toBe('ok');
  expect(caps()).toEqual([null, null, null, 400]);
});

test('drops go worst first, within the cap and the brake, and the rest are throttled', () => {
  const { network, notify, caps } = reportedNetwork();
  expect(notify(2, 1).dropped).toEqual([{ bearer: `${imsi(3)}/5`, cause: 'CONGESTION' }]);
  setControls(network, { observeAll: false, maxDropsPerMinute: 2 });
  expect(notify(2, 5).dropped).toEqual([{ bearer: `${imsi(2)}/5`, cause: 'CONGESTION' }]);
  expect([caps(), network.brake.engagedAt]).toEqual([[400], 0]);
});

test('a row that throttles never drops', () => {
  const { notify, caps } = reportedNetwork({ levels: THROTTLING });
  expect([notify(1, 5).dropped, caps()]).toEqual([[], [null, 100, 100]]);
});

test('a cap goes with the UE, but not into observing, where it is recorded once per episode', () => {
  const { network, notify, send, caps } = reportedNetwork();
  notify(1);
  send({ op: 'handover', ue: imsi(3), cell: 'c2' });
  expect(caps()).toEqual([null, 400, 400]);
  setControls(network, { observeAll: true, maxDropsPerMinute: null });
  const kinds = (level: number) => notify(level, 1).decisions.map(({ kind }) => kind);
  const recorded = ['WOULD_DROP', 'WOULD_THROTTLE'];
  expect([kinds(1), kinds(1), kinds(0), kinds(1)]).toEqual([recorded, [], [], recorded]);
  expect(caps()).toEqual([null, null, null]);
});

test('a throttle that the gateway refused is not imposed again by the next report', () => {
  const { notify, send, caps } = reportedNetwork();
  notify(1);
  send({ op: 'restore', session: 's3', defaultBearer: true });
  notify(1);
  expect(caps()).toEqual([null, 400, null]);
});
