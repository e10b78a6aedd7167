// What must hold whatever the commands. These read only the real engine, so they stand even if both engines err.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { bearersIn, bearersOf, explainDecision, viewBearersOf } from '@/server/engine';
import type { Bearer, BearerView, Command, Network, Result } from '@/server/engine';

const total = (bearers: BearerView[], direction: 'dlKbps' | 'ulKbps') =>
  bearers.reduce((sum, bearer) => sum + bearer[direction], 0);

export function snapshot(network: Network) {
  const ues = [...network.ues.values()].map((ue) => {
    const { policy } = ue.cell.rulebook;
    const bearers = viewBearersOf(ue).map((bearer) => {
      const row = policy.qci.find(({ qci }) => qci === bearer.qci)!;
      return { ...bearer, gbr: row.resourceType !== 'NON_GBR', um: row.rlcMode === 'UM' };
    });
    return { imsi: ue.imsi, policy, bearers, observing: network.isObserving(ue.cell) };
  });
  return {
    ues,
    bearers: ues.flatMap((ue) => ue.bearers),
    cells: [...network.cells.values()].map((cell) => ({
      config: cell.config,
      policy: cell.rulebook.policy,
      observing: network.isObserving(cell),
      congestion: cell.congestion,
      usage: { ...cell.usage },
    })),
    sessions: new Map(
      [...network.ues.values()].flatMap((ue) => ue.sessions.map((each) => [each.id, [ue.cell.config.id, each]])),
    ),
    nextBearerSerial: network.nextBearerSerial,
    brake: network.brake,
  };
}
export type Snapshot = ReturnType<typeof snapshot>;

export function countersEqualARecount(network: Network, { cells, bearers, ues }: Snapshot) {
  for (const { config, usage } of cells) {
    const all = bearers.filter((bearer) => bearer.cell === config.id);
    const gbr = all.filter((bearer) => bearer.gbr);
    assert.deepEqual(usage, {
      dlKbps: total(all, 'dlKbps'),
      ulKbps: total(all, 'ulKbps'),
      gbrDlKbps: total(gbr, 'dlKbps'),
      gbrUlKbps: total(gbr, 'ulKbps'),
      bearers: all.length,
      sessions: all.filter((bearer) => bearer.default).length,
      throttled: all.filter((bearer) => bearer.throttledToKbps).length,
    });
    const cell = network.cells.get(config.id)!;
    // Until a cell needs its index of GBR bearers it has none, and asking for it here would hide that path.
    const { gbrBearers = new Set(bearersIn(cell).filter((bearer) => bearer.gbr)), throttledBearers } = cell;
    assert.deepEqual([gbrBearers.size, throttledBearers.size], [gbr.length, usage.throttled]);
    const isIndexed = (bearer: Bearer) =>
      gbrBearers.has(bearer) === bearer.gbr && throttledBearers.has(bearer) === (bearer.capKbps !== undefined);
    assert.ok(bearersIn(cell).every(isIndexed), 'an index of bearers is stale');
  }
  const pairs = (entries: [string, { imsi: string }][]) => entries.map(([key, ue]) => `${key} ${ue.imsi}`).sort();
  const recount = (keys: (bearer: BearerView) => string[]) =>
    ues.flatMap(({ imsi, bearers }) => bearers.flatMap(keys).map((key) => `${key} ${imsi}`)).sort();
  const residents = [...network.cells].flatMap(([id, cell]) => [...cell.ues].map((ue) => `${id} ${ue.imsi}`));
  assert.deepEqual(
    pairs([...network.ueByFlow]),
    recount((bearer) => bearer.flows),
  );
  assert.deepEqual(
    pairs([...network.ueBySession]),
    recount((bearer) => (bearer.default ? [bearer.session] : [])),
  );
  assert.deepEqual(residents.sort(), [...new Set(recount((bearer) => [bearer.cell]))]);

  const live = [...network.ues.values()].flatMap(bearersOf);
  assert.equal(new Set(live.map((bearer) => bearer.serial)).size, live.length, 'a serial is used twice');
  assert.ok(
    live.every(({ id }) => id >= 5 && id <= 15),
    'a bearer id is out of range',
  );
}

/** Only the sessions that the engine announces get stored, so a change in silence would be lost at a restart. */
export function everyChangeIsAnnounced(before: Snapshot, after: Snapshot, announced: Set<string>) {
  for (const id of new Set([...before.sessions.keys(), ...after.sessions.keys()])) {
    const same = () => isDeepStrictEqual(before.sessions.get(id), after.sessions.get(id));
    assert.ok(announced.has(id) || same(), `session ${id} changed unannounced`);
  }
}

export function aRefusalChangesNothing(before: Snapshot, after: Snapshot, result: Result) {
  if (result.outcome === 'ok') return;
  assert.deepEqual(after, before);
  assert.deepEqual(result.dropped, []);
}

export function onlyTheVulnerableArePreempted(before: Snapshot, result: Result) {
  for (const {
    kind,
    subject,
    facts: { cause },
  } of result.decisions) {
    if (kind !== 'DROP' && kind !== 'THROTTLE') continue;
    const { bearer } = subject;
    // A UE's own flow is judged by its own ARP, which can also leave its bearer more vulnerable than it was.
    const { arp } = result.endedFlows ? subject : before.bearers.find((each) => each.bearer === bearer)!;
    assert.ok(arp.vulnerable || cause === 'HANDOVER', `${bearer} was not vulnerable`);
  }
}

export function admissionTakesOnlyWorseLevels(before: Snapshot, after: Snapshot, result: Result) {
  const arpIn = ({ bearers }: Snapshot, name?: string | null) => bearers.find(({ bearer }) => bearer === name)!.arp;
  for (const { kind, facts, subject } of result.decisions) {
    if (facts.cause !== 'ADMISSION') continue;
    if ('averted' in facts) assert.equal(subject.ue, facts.displacedBy.ue);
    if (kind === 'WOULD_DROP' || result.endedFlows) {
      assert.ok(facts.displacedBy.arp.level < subject.arp.level, 'an equal or better level was taken');
      continue;
    }
    // In a handover an earlier drop may have worsened the victim's shared ARP, so its decision has the one that counts.
    const [taker, taken] = result.bearer
      ? [arpIn(after, result.bearer), arpIn(before, subject.bearer)]
      : [arpIn(before, facts.displacedBy.bearer), subject.arp];
    assert.ok(taker.canPreempt && taken.level > taker.level, `ARP ${taker.level} took ARP ${taken.level}`);
  }
}

/** An edit can leave a cell over its budget. No command takes it over, or further over. */
export function noBudgetIsExceeded(before: Snapshot, after: Snapshot) {
  after.cells.forEach(({ config, usage, observing }, index) => {
    if (observing) return;
    for (const key of ['gbrDlKbps', 'gbrUlKbps'] as const) {
      assert.ok(usage[key] <= Math.max(config[key], before.cells[index].usage[key]), `${config.id} is over ${key}`);
    }
  });
}

/** Likewise. Besides, a UE that comes under a stricter policy keeps its default bearers. */
export function noUeLimitIsExceeded(before: Snapshot, after: Snapshot) {
  for (const { imsi, policy, bearers, observing } of after.ues) {
    if (observing) continue;
    const earlier = before.ues.find((ue) => ue.imsi === imsi);
    const excused = earlier?.policy === policy ? earlier.bearers : (earlier?.bearers.filter((b) => b.default) ?? []);
    const wasExcused = (bearer: BearerView) => excused.some((each) => each.bearer === bearer.bearer);
    const um = bearers.filter((bearer) => bearer.um);
    assert.ok(bearers.length <= policy.maxBearersPerUe || bearers.every(wasExcused), `${imsi} has too many bearers`);
    assert.ok(um.length <= policy.maxUmBearersPerUe || um.every(wasExcused), `${imsi} has too many UM bearers`);
  }
}

export function everyDecisionIsExplained(command: Command, result: Result) {
  const misaddressed =
    ['handover', 'preempt'].includes(command.op) ||
    /^(UNKNOWN_(CELL|SESSION|FLOW)|DUPLICATE_ID)$/.test(result.reason ?? '');
  const causes = result.decisions
    .filter(({ kind, facts }) => kind === 'REFUSAL' || (kind === 'DROP' && !('averted' in facts && !facts.bearerEnded)))
    .map(({ facts }) => facts.cause);
  assert.deepEqual(causes, result.reason && !misaddressed ? [result.reason] : result.dropped.map(({ cause }) => cause));
  assert.equal(result.assessment !== undefined, command.op === 'report' && result.outcome === 'ok' && !result.ignored);
  assert.ok((result.assessment?.remainingPct ?? 0) >= 0, 'the remaining load is negative');

  for (const decision of result.decisions) {
    const sentence = explainDecision(decision);
    assert.match(sentence, /^[A-Z].*\.$/);
    assert.doesNotMatch(sentence, /undefined|NaN|Infinity|null| -\d| {2}|00101\d/);
    if ('rank' in decision.facts) assert.ok(decision.facts.rank <= decision.facts.candidates, sentence);
  }
}
