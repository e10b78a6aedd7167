import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accessOf, bearersIn, createNetwork, SHIPPED_POLICIES, viewAllBearers } from '@/server/engine';
import { anyCommandSchema, applyCommand, explainPlaneResult, UserPlane } from '@/server/flows';
import { CELLS, down, edited, imsi, policyIn, START, up, world } from './fixture';

const RULES = edited((rules) => {
  Object.assign(rules.maps[0]!.umbrella, { maxDlKbps: 12_000, maxUlKbps: 4_000 });
  Object.assign(rules.settings, { detectAfterPackets: 2, flowIdleSeconds: 20, retryAfterSeconds: 5 });
  // Policies that meet on one bearer in 5G and part in LTE, and ask more there.
  policyIn(rules, 'Telemetry').parameters['5g'] = policyIn(rules, 'Internet').parameters['5g'];
  policyIn(rules, 'Streaming').parameters.lte.dlKbps = 7_000;
  policyIn(rules, 'Voice').sharingId = policyIn(rules, 'Push-to-talk').sharingId = 'talk';
  policyIn(rules, 'Video call').parameters['5g'].arp.canPreempt = true;
});
const PROFILES = ['Standard', 'Public safety', 'Basic'];
const PACKETS = [
  up('192.0.2.1', 1),
  up('203.0.113.1', 2),
  up('198.51.100.1', 443, 6),
  up('192.0.2.200', 5_684),
  down('192.0.2.200', 3),
];
const pick = <Item>(items: readonly Item[], n: number) => items[n % items.length]!;

function commandFor([kind, a, b, c]: number[], index: number, flows: string[]) {
  const n = a! % 3;
  const [ue, session, cell] = [imsi(n), `s${n}-${a! % 5 === 0 ? 1 : 0}`, pick(CELLS, b!).id];
  const [flow, policy, bearer] = [pick([...flows, 'none'], b!), pick(RULES.policies, b!).name, 5 + (b! % 3)];
  const hears = CELLS.filter((_, at) => (c! >> at) % 2).map(({ id }) => id);
  const connect = { op: 'connect', session, ue, cell: pick(CELLS, n).id, dataNetwork: 'internet', ip: '10.45.0.2' };
  const ask = { op: 'requestPolicy', session, flow: `f${index}`, policy };
  const moves = [
    { ...connect, hears, profile: PROFILES[n] },
    { ...connect, cell, profile: PROFILES[n], policy: pick(RULES.policies, c!).name },
    ...[ask, ask, { ...ask, by: 'UE' }],
    {
      op: 'request',
      session,
      flow: `f${index}`,
      qci: pick([1, 2, 8, 9, 89], b!),
      arp: { level: 1 + (c! % 15), canPreempt: c! % 4 === 0 },
      dlKbps: 8 * c!,
    },
    { op: 'modify', flow, arp: { level: 1 + (c! % 15) }, dlKbps: 8 * c! },
    { op: 'release', flow },
    ...[1, 2].map(() => ({ op: 'handover', ue, cell })),
    { op: 'packet', session, ...pick(PACKETS, b!) },
    { op: 'packet', session, ...up('192.0.2.200', c!), bearer, qfi: 1 + (c! % 7) },
    { op: 'packet', session, direction: 'uplink', qfi: 1 + (c! % 7) },
    { op: 'learn', session, bearer, settings: { slots: 2, idleSeconds: 10 } },
    {
      op: 'writeFilters',
      session,
      ...(c! % 2 ? { flow } : { bearer }),
      filters: [{ direction: 'both', components: { remotePort: c } }],
    },
    pick([{ op: 'report', cell, dlPct: c! % 110 }, { op: 'detach', session }, { op: 'tick' }, { op: 'tick' }], a!),
  ];
  return anyCommandSchema.parse({
    ...(index < 3 ? commandForStart(index, connect, hears) : pick(moves, kind!)),
    at: new Date(START + index * 1_000).toISOString(),
  });
}
const commandForStart = (n: number, connect: object, hears: string[]) => ({
  ...connect,
  ...{ session: `s${n}-0`, ue: imsi(n), cell: pick(CELLS, n).id, hears, profile: PROFILES[n] },
});

function faultsIn({ network, sessions, sessionByFlow }: UserPlane) {
  const faults: string[] = [];
  const check = (holds: unknown, fault: string) => holds || faults.push(fault);
  for (const cell of network.cells.values()) {
    const gbr = bearersIn(cell).filter((bearer) => bearer.gbr);
    check(gbr.reduce((sum, { dlKbps }) => sum + dlKbps, 0) === cell.usage.gbrDlKbps, 'a counter is off');
    check(cell.usage.gbrDlKbps <= cell.config.gbrDlKbps, 'over the GBR budget');
  }
  for (const id of sessions.keys()) check(network.ueBySession.has(id), 'a plane outlived its session');
  check([...sessions.values()].flatMap(({ flows }) => flows).length === sessionByFlow.size, 'the index is off');
  for (const ue of network.ues.values()) {
    const profile = RULES.profiles.find(({ name }) => name === PROFILES[Number(ue.imsi.at(-1))])!;
    const bearers = ue.sessions.flatMap((session) => session.bearers);
    const asked = [...ue.sessions, ...bearers.flatMap(({ flows }) => flows)];
    check(
      asked.reduce((sum, { dlKbps }) => sum + dlKbps, 0) <= Math.min(12_000, profile.maxDlKbps),
      'over the umbrella',
    );
    check(
      asked.reduce((sum, { ulKbps }) => sum + ulKbps, 0) <= Math.min(4_000, profile.maxUlKbps),
      'over the umbrella',
    );
    check(
      bearers.every(({ arp }) => arp.level >= profile.bestArpLevel && (profile.mayPreempt || !arp.canPreempt)),
      'over the profile',
    );
    check(
      bearers.every(({ flows }) => flows.length < 2 || !flows.some(({ ownBearer }) => ownBearer)),
      'an own bearer is shared',
    );
    check(
      bearers.every(({ qci, flows }) => flows.every((flow) => flow.qci === qci)),
      'a flow is on the wrong bearer',
    );
    check(new Set(bearers.map(({ id }) => id)).size === bearers.length, 'a bearer id is used twice');
    for (const session of ue.sessions) {
      const { flows, templates, learning } = sessions.get(session.id)!;
      const carrier = (id: string) => session.bearers.find((bearer) => bearer.flows.some((flow) => flow.id === id));
      for (const { id, grant, bestEffort } of flows) {
        const [live, terms] = [carrier(id)?.flows.find((flow) => flow.id === id), grant[accessOf(ue.cell.config)]];
        check(
          bestEffort ? !live : live && live.qci === terms?.qci && live.dlKbps === terms.dlKbps,
          'plane and engine differ',
        );
      }
      for (const { bearer } of [...templates, ...learning])
        check(
          session.bearers.some(({ id }) => id === bearer),
          'an orphan',
        );
      for (const { owner, bearer } of templates)
        if (owner) check((carrier(owner) ?? session.bearers[0]!).id === bearer, 'a stray filter');
      check(
        new Set(templates.map(({ precedence }) => precedence)).size === templates.length,
        'a precedence is used twice',
      );
      check(new Set(flows.map(({ qfi }) => qfi)).size === flows.length, 'a label is used twice');
    }
  }
  return faults;
}

const asStored = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));

/** As a restart would: the plane's rows are only those that it said had changed. */
function reloaded({ network, core, crypto }: UserPlane, rows: Map<string, object>) {
  const copy = createNetwork(SHIPPED_POLICIES, CELLS);
  for (const [id, { congestion }] of network.cells) copy.cells.get(id)!.congestion = asStored(congestion);
  for (const ue of network.ues.values())
    for (const session of ue.sessions) copy.openSession(copy.cells.get(ue.cell.config.id)!, asStored(session));
  Object.assign(copy, { now: network.now, nextBearerSerial: network.nextBearerSerial });
  const plane = new UserPlane(copy, { ...crypto, newKey: () => core.keys[0]?.secret ?? 'key' }, RULES);
  plane.core = asStored(core);
  for (const [id, state] of rows) plane.update(id, state);
  return plane;
}

test('bounds hold, plane and engine agree, and a reloaded plane goes on as the live one does', () => {
  const reached = new Set<string>();
  const moves = fc.array(fc.array(fc.nat(999), { minLength: 4, maxLength: 4 }), { minLength: 60, maxLength: 60 });
  const property = fc.property(moves, (all) => {
    const { plane, network, run } = world(RULES);
    run({ op: 'rotateKey' });
    const rows = new Map<string, object>();
    plane.onChange = (id) => (plane.sessions.has(id) ? rows.set(id, asStored(plane.of(id))) : rows.delete(id));
    let twin: UserPlane | undefined;
    for (const [index, move] of all.entries()) {
      if (index === 40) twin = reloaded(plane, rows);
      const command = commandFor(move, index, [...network.ueByFlow.keys(), ...plane.sessionByFlow.keys()]);
      const result = applyCommand(plane, command);
      expect(faultsIn(plane)).toEqual([]);
      if (twin) expect(applyCommand(twin, command)).toEqual(result);
      expect(explainPlaneResult(result).join()).not.toMatch(/undefined|NaN/);
      const { reason, flow, lostFlows = [] } = result;
      for (const path of [reason, flow?.way, flow?.path.at(-1)?.step, ...lostFlows.map(({ cause }) => cause)])
        reached.add(String(path));
    }
    expect([twin?.sessions, twin && new Set(viewAllBearers(twin.network))]).toEqual([
      plane.sessions,
      new Set(viewAllBearers(network)),
    ]);
  });
  fc.assert(property, { seed: 6, numRuns: 40, endOnFailure: true });
  const wanted =
    'BEYOND_UMBRELLA BEYOND_PROFILE MARKER DETECTION PRE_AUTHORISED NEIGHBOUR OTHER_ACCESS BEST_EFFORT HANDOVER NO_PARAMETERS CONGESTION';
  expect([...reached]).toEqual(expect.arrayContaining(wanted.split(' ')));
});
