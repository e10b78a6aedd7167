// The invariants of throttling, holds, observing, protected APNs and the brake. They too read only the real engine.
import assert from 'node:assert/strict';
import { apply, peakOf, type CommandOf, type Decision, type Network, type Result } from '@/server/engine';
import type { Snapshot } from './invariants';
import type { Store } from './store';

const HARMFUL = ['DROP', 'THROTTLE'];
const FOR_WANT_OF_ROOM = ['BARRED', 'UE_UM_BEARER_LIMIT', 'NO_CAPACITY'];

export function anObservingCellHarmsNobody(after: Snapshot, decisions: Decision[]) {
  for (const { config, observing, usage } of after.cells) {
    if (observing) assert.equal(usage.throttled, 0, `${config.id} throttles while observing`);
    for (const { kind, facts } of decisions.filter(({ cell }) => cell === config.id)) {
      const turnsAway = FOR_WANT_OF_ROOM.includes(facts.cause) || ('limit' in facts && facts.limit < 11);
      const harms = HARMFUL.includes(kind) || (kind === 'REFUSAL' && turnsAway);
      assert.ok(observing ? !harms : !kind.startsWith('WOULD_'), `${kind} for ${facts.cause} in ${config.id}`);
    }
  }
}

/** Call it before the report, in an observing cell that has spared nobody yet. Returns the check to make afterwards. */
export function saysWhatItsTwinDoes(store: Store, report: CommandOf<'report'>) {
  const twin = store.load((cell) => ({ ...cell, mode: 'enforce' }));
  twin.controls = { observeAll: false, maxDropsPerMinute: null };
  const done = apply(twin, report);
  const wouldDo = done.decisions.map((decision) => ({ ...decision, kind: `WOULD_${decision.kind}` }));
  return (said: Result) => assert.deepEqual([said.decisions, said.assessment], [wouldDo, done.assessment]);
}

export function restoringNeverReachesTheExit({ now, silentAfterMs }: Network, before: Snapshot, after: Snapshot) {
  after.cells.forEach(({ congestion, policy, usage }, index) => {
    const earlier = before.cells[index];
    if (usage.dlKbps <= earlier.usage.dlKbps && usage.ulKbps <= earlier.usage.ulKbps) return;
    assert.deepEqual([congestion.level, congestion.holds], [0, []]);
    if (now - congestion.load!.at > silentAfterMs) return;
    assert.ok(peakOf(congestion.estimate!).pct < policy.levels[0].exitPct, 'restoring reached the exit');
  });
}

/** The random histories spell the protected APN in several ways, and no other contains it. */
export function protectedApnsAreLeftAlone(
  network: Network,
  apnOf: (session: string) => string | undefined,
  result: Result,
) {
  for (const { cell, subject, facts } of result.decisions) {
    if (!['BARRED', 'THROTTLED', 'CONGESTION'].includes(facts.cause)) continue;
    const protects = network.cells.get(cell)!.rulebook.policy.protectedApns.length > 0;
    assert.ok(!protects || !/sos/i.test(apnOf(subject.session) ?? ''), `${facts.cause} on a protected APN`);
  }
}

/** `shedAt` holds the time of each congestion drop since the brake was last released by hand. */
export function theBrakeBoundsAnyMinute({ controls, now }: Network, shedAt: number[], result: Result) {
  const drops = result.dropped.filter(({ cause }) => cause === 'CONGESTION');
  shedAt.push(...drops.map(() => now));
  const lastMinute = shedAt.filter((at) => now - at < 60_000).length;
  assert.ok(
    drops.length === 0 || lastMinute <= (controls.maxDropsPerMinute ?? Infinity),
    `${lastMinute} drops in a minute`,
  );
}

export function anUndueTickChangesNothing(before: Snapshot, after: Snapshot, result: Result) {
  assert.deepEqual(after, before);
  assert.deepEqual([result.decisions, result.levelChanges], [[], []]);
}
