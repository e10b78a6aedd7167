import { describe, expect, test } from 'vitest';
import { explainDecision, setControls, tickIsDue, type PolicyInput, type Result } from '@/server/engine';
import { imsi, LEVELS, smallNetwork } from './fixture';

const sentences = (result: Result) => result.decisions.map(explainDecision);
const at = (seconds: number) => new Date(Date.UTC(2026, 0, 31) + 1_000 * seconds).toISOString();
const THROTTLING: PolicyInput['levels'] = [{ ...LEVELS[0], resourceTypes: ['GBR', 'NON_GBR'], throttleKbps: 200 }];
const EMERGENCY = { qci: 1, arp: { level: 1, canPreempt: true }, service: 'Emergency call' };

function observed(policy?: Partial<PolicyInput>) {
  const small = smallNetwork(policy);
  setControls(small.network, { observeAll: true, maxDropsPerMinute: null });
  return small;
}

describe('explanations', () => {
  test('a throttling level slows a download, and drops what it cannot slow', () => {
    const { attach, request, report } = smallNetwork({ levels: THROTTLING });
    attach(1, { arp: { level: 14 }, dlKbps: 500, ulKbps: 50 });
    request(1, 'video', { arp: { level: 13 }, dlKbps: 600 });
    expect(sentences(report(82))).toEqual([
      'Downlink load 82% put c1 at level 1. Policy default v1 lets level 1 throttle non-GBR bearers of ARP 12 or worse ' +
        'to 200 kbit/s. This one, ARP 14, was first of 2 candidates and freed 300 kbit/s down.',
      'Downlink load 82% put c1 at level 1. Policy default v1 lets level 1 drop GBR bearers of ARP 12 or worse, since a ' +
        'guaranteed rate cannot be throttled. This one, ARP 13, was second of 2 candidates and freed 600 kbit/s down.',
    ]);
  });

  test('a level that had to wait says so, and one that waits to end claims no shedding', () => {
    const levels = [{ ...LEVELS[0] }, { ...LEVELS[1], enterHoldSeconds: 10, exitHoldSeconds: 60, barNew: false }];
    const { attach, send } = smallNetwork({ levels });
    attach(1, { arp: { level: 10 }, dlKbps: 100 });
    send({ op: 'report', cell: 'c1', dlPct: 95, at: at(0) });
    expect(sentences(send({ op: 'tick', at: at(10) }))[0]).toContain(
      'Downlink load 95% put c1 at level 2, after at least 10 seconds at 90% or more. Policy',
    );
    attach(2, { arp: { level: 12 }, dlKbps: 100 });
    expect(sentences(send({ op: 'report', cell: 'c1', dlPct: 78 }))[0]).toContain(
      'Downlink load 78% called for level 1, while c1 waited to leave level 2. Policy default v1 lets level 1 drop',
    );
  });

  test('self pre-emption explains the flow that ended and the call that got in', () => {
    const { attach, request } = smallNetwork({ selfPreemption: true });
    attach(1);
    for (const level of [13, 14, 15]) request(1, `video${level}`, { arp: { level } });
    expect(sentences(request(1, 'sos', EMERGENCY))).toEqual([
      'The same UE asked for Emergency call at ARP 1, and there was no room for it. Policy default v1 allows 3 UM ' +
        "bearers per UE, and this UE had none to spare. Self pre-emption lets such a request end the UE's own flows of " +
        'a worse ARP. This one, ARP 15, gave way along with its bearer.',
      'Emergency call at ARP 1 was admitted in c1. To let it in, the UE gave up 1 flow of its own.',
    ]);
  });

  test('a drop by hand quotes its reason', () => {
    const { attach, request, send } = smallNetwork();
    attach(1);
    request(1, 'video');
    expect(sentences(send({ op: 'preempt', bearer: `${imsi(1)}/5`, reason: 'Fire drill', by: 'night shift' }))).toEqual(
      [
        'This bearer was pre-empted by hand by night shift. The reason given was “Fire drill”.',
        'This default bearer, and so its session, was pre-empted by hand by night shift. The reason given was “Fire drill”.',
      ],
    );
  });

  test('an observing cell speaks of what would have happened', () => {
    const { attach, report } = observed({ levels: [THROTTLING[0], LEVELS[1]] });
    attach(1, { arp: { level: 14 }, dlKbps: 800 });
    attach(2, { arp: { level: 12 }, dlKbps: 1_200 });
    expect([...sentences(report(92)), ...sentences(attach(3, { arp: { level: 11 } }))]).toEqual([
      'Downlink load 92% put c1 at level 2. Policy default v1 lets level 2 drop non-GBR bearers of ARP 10 or worse and ' +
        'QCI priority 6 or worse. This one, ARP 14, was first of 2 candidates and would have freed 800 kbit/s down. It ' +
        'was a default bearer, so its session would have ended. The cell was only observing, so nothing was dropped.',
      'Downlink load 92% had c1 at level 2. Shedding would have eased it to about 84%, which is level 1. Policy default ' +
        'v1 lets level 1 throttle non-GBR bearers of ARP 12 or worse to 200 kbit/s. This one, ARP 12, was second of 2 ' +
        'candidates and would have freed 1 Mbit/s down. The cell was only observing, so nothing was throttled.',
      'Downlink load 92% had c1 at level 2. Policy default v1 bars new non-GBR bearers of ARP 10 or worse and QCI ' +
        'priority 6 or worse at that level. This one had ARP 11. The cell was only observing, so it was admitted all the same.',
    ]);
  });
});

describe('edges that random histories seldom reach', () => {
  test('a drop late in a second counts towards the brake for a whole minute', () => {
    const { network, attach, send } = smallNetwork();
    setControls(network, { observeAll: false, maxDropsPerMinute: 1 });
    for (const ue of [1, 2]) attach(ue, { arp: { level: 12 }, dlKbps: 600 });
    expect(send({ op: 'report', cell: 'c1', dlPct: 80, at: at(0.9) }).dropped).toHaveLength(1);
    expect(send({ op: 'report', cell: 'c1', dlPct: 80, at: at(60.5) }).unrelieved).toBe('BRAKE');
  });

  test('the end of a level does not let one report shed twice', () => {
    const { attach, send } = smallNetwork({
      levels: [LEVELS[0], { ...LEVELS[1], exitHoldSeconds: 5 }],
      maxDropsPerReport: 1,
    });
    for (const ue of [1, 2, 3]) attach(ue, { arp: { level: 12 }, dlKbps: 100 });
    send({ op: 'report', cell: 'c1', dlPct: 95, at: at(0) });
    send({ op: 'report', cell: 'c1', dlPct: 82, at: at(1) });
    expect(send({ op: 'tick', at: at(6) })).toMatchObject({
      dropped: [],
      levelChanges: [{ previousLevel: 2, level: 1, unrelieved: 'DROP_LIMIT' }],
    });
  });

  test('nothing is restored, and no tick is asked for, while either direction is at the exit', () => {
    const { network, attach, report } = smallNetwork({ levels: THROTTLING });
    attach(1, { arp: { level: 12 }, dlKbps: 5_000 });
    report(80);
    report(10);
    report(10, 75);
    expect(network.cells.get('c1')!.usage.dlKbps).toBe(400);
    expect(tickIsDue(network, 60_000)).toBe(false);
  });

  test('a bearer that two levels throttle in one report is slowed once', () => {
    const { attach, report } = smallNetwork({ levels: [THROTTLING[0], { ...LEVELS[1], throttleKbps: 1_000 }] });
    const { bearer } = attach(1, { arp: { level: 12 }, dlKbps: 2_000 });
    expect(report(90).throttled).toEqual([{ bearer, toKbps: 200 }]);
  });

  test('an observing cell runs out of bearer ids, and a stale serial pre-empts nobody', () => {
    const { network, attach, request, send } = observed();
    attach(1);
    const reasons = Array.from(
      { length: 11 },
      (_, index) => request(1, `f${index}`, { arp: { level: index + 1 } }).reason,
    );
    expect(reasons).toEqual([...Array<undefined>(10).fill(undefined), 'UE_BEARER_LIMIT']);

    setControls(network, { observeAll: false, maxDropsPerMinute: null });
    const second = { op: 'preempt', bearer: `${imsi(1)}/6`, reason: 'A test' } as const;
    expect([send({ ...second, serial: 3 }).reason, send({ ...second, serial: 2 }).outcome]).toEqual([
      'UNKNOWN_BEARER',
      'ok',
    ]);
  });
});
