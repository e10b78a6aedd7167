// Faults that users of other mobile cores have reported, as cases for this engine.
import { expect, test } from 'vitest';
import { imsi, smallNetwork } from './fixture';

const PUSH_TO_TALK = { qci: 65, arp: { level: 2, canPreempt: true } };

test('an ARP with only its level cannot pre-empt, and can be pre-empted', () => {
  const { attach, request, bearerOf } = smallNetwork();
  attach(1);
  request(1, 'weak', { arp: { level: 14 }, dlKbps: 400 });
  const plain = request(1, 'plain', { arp: { level: 5 }, dlKbps: 600 });
  expect(bearerOf('plain')?.arp).toEqual({ level: 5, canPreempt: false, vulnerable: true });

  expect(request(1, 'second', { arp: { level: 4 } })).toMatchObject({ reason: 'NO_CAPACITY', dropped: [] });
  const { dropped } = request(1, 'urgent', { ...PUSH_TO_TALK, dlKbps: 1_000 });
  expect(dropped).toContainEqual({ bearer: plain.bearer, cause: 'ADMISSION' });
});

test('changing only the level keeps the bearer, its rates and its flags, and the next pre-emption uses it', () => {
  const { attach, request, send, bearerOf } = smallNetwork();
  attach(1);
  attach(2);
  request(1, 'raised', { arp: { level: 13, canPreempt: true }, dlKbps: 500, ulKbps: 70 });
  request(2, 'other', { arp: { level: 11 }, dlKbps: 500 });
  const before = bearerOf('raised');

  send({ op: 'modify', flow: 'raised', arp: { level: 6 } });
  expect(bearerOf('raised')).toEqual({ ...before, arp: { level: 6, canPreempt: true, vulnerable: true } });
  expect(request(1, 'urgent', PUSH_TO_TALK).dropped).toEqual([{ bearer: `${imsi(2)}/6`, cause: 'ADMISSION' }]);
});

test('a bearer created and released 50 times gets the same id each time', () => {
  const { attach, request, send } = smallNetwork();
  attach(1);
  for (let round = 0; round < 50; round++) {
    expect(request(1, 'call').bearer).toBe(`${imsi(1)}/6`);
    send({ op: 'release', flow: 'call' });
  }
});

test('a UE uses ids 5 to 15 and no more', () => {
  const { attach, request } = smallNetwork({ maxBearersPerUe: 11 });
  attach(1);
  for (let level = 1; level <= 10; level++) {
    expect(request(1, `f${level}`, { qci: 8, arp: { level } }).bearer).toBe(`${imsi(1)}/${5 + level}`);
  }
  expect(request(1, 'one more', { qci: 8, arp: { level: 11 } }).reason).toBe('UE_BEARER_LIMIT');
});

test('admit 20, pre-empt 5, release all 20: the gauges read 20, 15, 0', () => {
  const { network, attach, report, send } = smallNetwork();
  const { usage } = network.cells.get('c1')!;
  const ues = Array.from({ length: 20 }, (_, index) => index + 1);

  for (const ue of ues) attach(ue, { arp: { level: 12 }, dlKbps: 120 });
  expect(usage).toMatchObject({ bearers: 20, sessions: 20, dlKbps: 2_400 });

  // Each frees 1.2%, so the fifth takes 80% below the exit at 75%.
  report(80);
  expect(usage).toMatchObject({ bearers: 15, sessions: 15, dlKbps: 1_800 });

  const reasons = ues.map((ue) => send({ op: 'detach', session: `s${ue}` }).reason);
  expect(reasons.filter(Boolean)).toEqual(Array(5).fill('UNKNOWN_SESSION'));
  expect(usage).toEqual({ bearers: 0, sessions: 0, throttled: 0, dlKbps: 0, ulKbps: 0, gbrDlKbps: 0, gbrUlKbps: 0 });
});
