import { describe, expect, test } from 'vitest';
import { parseInput } from '@/lib/input-error';
import { accessOf } from '@/server/engine';
import { explainFlow, flowRulesSchema, MESSAGES, SHIPPED_FLOW_RULES, type FlowRules } from '@/server/flows';
import { down, edited, imsi, policyIn, up, world } from './fixture';

const STREAM = up('198.51.100.7', 443, 6);
const GAME = up('203.0.113.9', 7_000);

describe('the five ways', () => {
  test('with the session: its own policy takes what nothing else claims', () => {
    const { connect, packet, bearerOf } = world();
    const { flow } = connect(1, { policy: 'Streaming' });
    expect(flow).toMatchObject({ way: 'SESSION', state: 'ADMITTED' });
    expect(bearerOf(flow!.flow)).toMatchObject({ qci: 8, dlKbps: 3_000 });
    expect(packet(down('192.0.2.200', 1))).toMatchObject({ bearer: `${imsi(1)}/6`, packet: { by: 'OWN_POLICY' } });
  });

  test('on request: the UE is not sent the descriptors that it chose, nor ever the parameters', () => {
    const { connect, ask, packet } = world();
    connect();
    const byApplication = ask('a', 'Video call', { descriptors: [{ remotePort: 7 }] }).flow!;
    const byUe = ask('b', 'Voice', { by: 'UE' }).flow!;
    expect([byApplication.way, byUe.way]).toEqual(['APPLICATION', 'UE']);
    expect(byApplication.parts).toEqual({
      accessNode: ['PARAMETERS', 'OTHER_PARAMETERS', 'LABEL'],
      gateway: ['LABEL', 'DESCRIPTORS', 'RATE_LIMITS', 'DOWNLINK_TOKEN'],
      ue: ['LABEL', 'DESCRIPTORS', 'RATE_LIMITS', 'UPLINK_TOKEN'],
    });
    expect(byUe.parts.ue).toEqual(['LABEL', 'RATE_LIMITS']);
    expect(packet(down('192.0.2.200', 7)).packet).toMatchObject({ by: 'DESCRIPTOR', flow: 'a' });
    expect(packet(down('192.0.2.1', 9)).packet).toMatchObject({ by: 'MAP', flow: 'b' });
  });

  test('by a marker: only in the uplink, and the next packet rides the flow', () => {
    const { connect, packet } = world();
    connect();
    expect(packet({ direction: 'downlink', qfi: 4 }).flow).toBeUndefined();
    expect(packet({ qfi: 4 })).toMatchObject({ flow: { way: 'MARKER', qfi: 4 }, packet: { by: 'DEFAULT_BEARER' } });
    expect(packet({ qfi: 4 }).packet).toMatchObject({ by: 'LABEL', policy: 'Streaming' });
    expect(packet({ qfi: 40 })).toMatchObject({ flow: undefined, packet: { by: 'DEFAULT_BEARER' } });
  });

  test('by detection: best effort for three packets, and over when they stop', () => {
    const { connect, packet, wait, plane, network } = world();
    connect();
    const results = [1, 2, 3, 4].map(() => packet(STREAM));
    expect(results.map(({ flow }) => flow?.way)).toEqual([undefined, undefined, 'DETECTION', undefined]);
    expect(results.map(({ bearer }) => bearer?.slice(-1))).toEqual(['5', '5', '5', '6']);
    wait(119);
    packet(STREAM);
    wait(119);
    expect(network.ueByFlow.size).toBe(1);
    wait(1);
    expect([network.ueByFlow.size, plane.of('s1').ended[0]?.ending]).toEqual([0, 'IDLE']);
  });
});

describe('pre-authorisation', () => {
  test('the first packet starts the flow and rides it, with no message to or from the core', () => {
    const { connect, packet, plane } = world();
    connect();
    const { flow, bearer } = packet(GAME);
    // Detection takes a report, four messages of installing and two on the radio. Only those two are left.
    expect(flow).toMatchObject({ way: 'PRE_AUTHORISED', messages: 2, messagesSaved: 5 });
    expect(bearer).toBe(`${imsi(1)}/6`);
    expect(MESSAGES.PRE_AUTHORISED.flatMap(({ from, to }) => [from, to])).not.toContain('Core');
    expect(plane.core.totals).toMatchObject({ byWay: { PRE_AUTHORISED: 1 }, messages: 2, messagesSaved: 5 });
    expect(explainFlow(flow!)).toContain('2 messages in place of 7');
  });

  test.each([
    ['nr', {}, 'edge'],
    ['lte', {}, 'central'],
    ['lte', { gateway: 'own' }, 'own'],
  ])('in %s with %j its gateway is %s', (cell, more, gateway) => {
    const { connect, packet } = world();
    connect(1, { cell, ...more });
    expect(packet(GAME).flow?.gateway).toBe(gateway);
  });
});

describe('bounds', () => {
  test('a profile cuts the ARP and rate, and refuses what it does not list', () => {
    const rules = edited(({ profiles }) => Object.assign(profiles[1]!, { imsiPrefixes: ['00101'], maxDlKbps: 4_000 }));
    const { connect, ask, bearerOf } = world(rules);
    connect();
    expect(ask('v', 'Voice').flow?.cuts).toEqual(['ARP_LEVEL']);
    expect(bearerOf('v')?.arp.level).toBe(9);
    expect(ask('g', 'Cloud gaming').reason).toBe('BEYOND_PROFILE');
  });

  test('only a profile that may gets pre-emption and protection', () => {
    const { connect, ask, bearerOf } = world(edited(({ profiles }) => delete profiles[0]!.policies));
    connect();
    connect(2, { profile: 'Public safety' });
    ask('plain', 'Push-to-talk');
    ask('police', 'Push-to-talk', { session: 's2' });
    expect(bearerOf('plain')?.arp).toEqual({ level: 6, canPreempt: false, vulnerable: true });
    expect(bearerOf('police')?.arp).toEqual({ level: 2, canPreempt: true, vulnerable: false });
  });

  test("an umbrella spans a UE's data sessions to one data network, non-IP ones too", () => {
    const { connect, ask, run } = world(edited(({ maps }) => (maps[0]!.umbrella.maxDlKbps = 6_900)));
    connect();
    connect(1, { session: 'meter', ip: undefined });
    connect(1, { session: 'work', dataNetwork: 'corporate' });
    // Two default bearers of 500 and one stream of 3,000 leave 2,900.
    expect(ask('a', 'Streaming').outcome).toBe('ok');
    expect(ask('b', 'Streaming', { session: 'meter' }).reason).toBe('BEYOND_UMBRELLA');
    expect(ask('c', 'Streaming', { session: 'work' }).outcome).toBe('ok');
    const plain = { op: 'request', session: 'meter', flow: 'p', qci: 9, arp: { level: 9 } };
    expect(run({ ...plain, dlKbps: 2_901 }).reason).toBe('BEYOND_UMBRELLA');
    expect(run({ ...plain, arp: { level: 5 } }).reason).toBe('BEYOND_PROFILE');
    expect(run({ ...plain, dlKbps: 2_900 }).outcome).toBe('ok');
    expect(run({ op: 'modify', flow: 'p', dlKbps: 2_901 }).reason).toBe('BEYOND_UMBRELLA');
    expect(run({ op: 'packet', session: 'meter', ...GAME }).reason).toBe('NOT_IP');
  });
});

describe('kinds of access', () => {
  test('a cell that does not say goes by its policy', () => {
    const kinds = [{ policy: '5g' }, { policy: 'default' }, { policy: '5g', access: 'wifi' } as const].map(accessOf);
    expect(kinds).toEqual(['5g', 'lte', 'wifi']);
  });

  test('each takes over on a handover, and the flow keeps its bearer and filters', () => {
    const { connect, ask, move, bearerOf, run, plane } = world();
    connect();
    ask('g', 'Cloud gaming');
    run({
      op: 'writeFilters',
      session: 's1',
      flow: 'g',
      filters: [{ direction: 'both', components: { protocol: 6 } }],
    });
    // LTE has no QCI 89, and Wi-Fi's video is row 2.
    for (const [cell, qci, dlKbps] of [
      ['lte', 3, 3_000],
      ['wifi', 2, 8_000],
      ['nr', 89, 8_000],
    ] as const) {
      expect(move(cell)).toEqual({ outcome: 'ok', dropped: [], decisions: [] });
      expect(bearerOf('g')).toMatchObject({ bearer: `${imsi(1)}/6`, cell, qci, dlKbps });
    }
    expect(plane.of('s1').templates).toHaveLength(1);
  });

  test('flows that shared a bearer part where their parameters differ', () => {
    const { connect, ask, move, bearerOf } = world(
      edited(
        (rules) => (policyIn(rules, 'Telemetry').parameters['5g'] = policyIn(rules, 'Streaming').parameters['5g']),
      ),
    );
    connect();
    ask('s', 'Streaming');
    ask('t', 'Telemetry');
    expect(bearerOf('s')?.flows).toEqual(['s', 't']);
    move('lte');
    expect([bearerOf('s'), bearerOf('t')]).toMatchObject([{ dlKbps: 3_000 }, { dlKbps: 16, arp: { level: 10 } }]);
  });

  test("a policy never borrows another access's parameters", () => {
    const { connect, ask, move } = world();
    connect(1, { profile: 'Public safety' });
    ask('p', 'Push-to-talk');
    expect(move('wifi').lostFlows).toEqual([
      { flow: 'p', policy: 'Push-to-talk', cause: 'NO_PARAMETERS', bestEffort: false },
    ]);
    expect(ask('p', 'Push-to-talk').reason).toBe('NO_PARAMETERS');
  });

  test('a flow that the new cell has no room for goes on as best effort', () => {
    const { connect, ask, move, packet } = world();
    connect();
    ask('g', 'Cloud gaming');
    expect(move('tiny-lte')).toMatchObject({ dropped: [{ cause: 'HANDOVER' }], lostFlows: [{ bestEffort: true }] });
    expect(packet(GAME)).toMatchObject({ bearer: `${imsi(1)}/5`, packet: { flow: 'g' } });
  });
});

describe('in the engine', () => {
  test.each([
    [{}, 2],
    [{ ownBearer: true }, 1],
    [{ separateKeys: true }, 1],
  ])('with %j a bearer carries %i of two like flows', (demand, count) => {
    const { connect, ask, run, bearerOf } = world(edited((rules) => Object.assign(policyIn(rules, 'Voice'), demand)));
    connect();
    ask('a', 'Voice');
    ask('b', 'Voice');
    expect(bearerOf('a')?.flows).toHaveLength(count);
    run({ op: 'request', session: 's1', flow: 'c', qci: 1, arp: { level: 6 }, dlKbps: 1 });
    expect(bearerOf('a')?.flows.includes('c')).toBe(count > 1);
  });

  test('policies with one sharing id share their priority', () => {
    const { connect, ask, bearerOf } = world(
      edited((rules) => (policyIn(rules, 'Voice').sharingId = policyIn(rules, 'Video call').sharingId = 'call')),
    );
    connect();
    ask('video', 'Video call');
    ask('voice', 'Voice');
    expect(bearerOf('video')?.arp.level).toBe(6);
  });

  test('a pre-empted flow ends in the plane, and its packets wait before they ask again', () => {
    const { connect, packet, run, wait } = world();
    connect();
    packet(GAME);
    run({ op: 'attach', session: 's2', ue: imsi(2), cell: 'nr', qci: 9, arp: { level: 9 } });
    const urgent = {
      op: 'request',
      session: 's2',
      flow: 'u',
      qci: 2,
      arp: { level: 2, canPreempt: true },
      dlKbps: 15_000,
    };
    expect(run(urgent).lostFlows).toMatchObject([{ policy: 'Cloud gaming', cause: 'ADMISSION', bestEffort: false }]);
    run({ op: 'release', flow: 'u' });
    wait(29);
    expect(packet(GAME).flow).toBeUndefined();
    wait(1);
    expect(packet(GAME).flow?.state).toBe('ADMITTED');
  });
});

test.each<[(rules: FlowRules) => unknown, string]>([
  [({ maps }) => (maps[0]!.entries[1]!.policy = 'Nope'), 'maps[0].entries[1].policy: there is no policy named "Nope"'],
  [({ maps }) => (maps[0]!.entries[1]!.qfi = 1), 'maps[0].entries[1].qfi: repeats QFI'],
  [({ maps }) => (maps[0]!.umbrella.policy = 'Push-to-talk'), 'maps[0].umbrella.policy: must not demand'],
  [({ settings }) => (settings.defaultProfile = 'Gold'), 'settings.defaultProfile: there is no profile'],
  [({ settings }) => settings.fallback.reverse(), 'settings.fallback: must have best effort last'],
  [({ policies }) => (policies[1]!.tokens = 'PLAIN'), 'policies[1].tokens: must be off'],
])('faulty rules %# name their field', (edit, message) => {
  const rules = structuredClone(SHIPPED_FLOW_RULES);
  edit(rules);
  expect(() => parseInput(flowRulesSchema, rules)).toThrow(message);
});
