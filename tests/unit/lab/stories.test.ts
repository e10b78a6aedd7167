import { describe, expect, test } from 'vitest';
import { LTE_POLICY, NR_POLICY, policySchema, type Policy } from '@/server/engine';
import { HARMS, STORY_IDS, type Score, type StoryId } from '@/server/services/schemas/lab';
import { playRun, sidesOf } from '@/server/simulator/lab/run';

const play = (story: StoryId, seed: number, right?: Policy) => {
  const [left, own] = sidesOf(story);
  return playRun({ story, seed, sides: [left, { ...own, policy: right ?? own.policy }] });
};
const harmed = ({ costs }: Score, harm: (typeof HARMS)[number]) =>
  costs.filter((cost) => cost[harm] > 0).map(({ service }) => service);

describe.for([1, 2, 77, 999_999])('with seed %i', (seed) => {
  test('control trades the overload of a stadium for some data, and for no call', () => {
    const { sides, captions } = play('stadium', seed);
    const [none, shipped] = sides.map(({ score }) => score);
    expect(none.overloadSeconds).toBeGreaterThan(5 * 60);
    // With no level and an ample budget, no rule can touch anybody.
    expect(none).toMatchObject({ subscribersAffected: 0, voiceLost: 0, criticalServed: 3 });
    // A burst can overload the cell, but only until the next report.
    expect(shipped.overloadSeconds).toBeLessThanOrEqual(10);
    expect(shipped).toMatchObject({ voiceLost: 0, criticalServed: 3 });
    for (const harm of ['slowed', 'dropped', 'barred'] as const) expect(harmed(shipped, harm)).not.toEqual([]);
    expect(captions.length).toBeGreaterThanOrEqual(4);
  });

  test('pre-emption lets every responder into a full cell, at the cost of calls that rank lower', () => {
    const { sides, keySecond, frameSeconds } = play('incident', seed);
    const [without, withIt] = sides.map(({ score }) => score);
    expect(sides[0].frames[keySecond / frameSeconds].budgetPct).toBeGreaterThan(93);
    expect(without.criticalServed).toBeLessThanOrEqual(without.criticalCalls / 2);
    expect(harmed(without, 'dropped')).toEqual([]);
    expect(withIt).toMatchObject({ criticalCalls: 16, criticalServed: 16 });
    expect(harmed(withIt, 'dropped')).toContain('Video call');
    expect(['Video call', 'Voice call']).toEqual(expect.arrayContaining(harmed(withIt, 'dropped')));
  });

  test('sharing puts a fourth UM flow on one of three bearers, and lifts it for as long as the call lasts', () => {
    const { sides, keySecond, verdict } = play('radio', seed);
    const radioAt = (side: number, second: number) => sides[side].frames.at(second)!.radio!;
    const bearersAt = (side: number, second: number) =>
      radioAt(side, second).bearers.flatMap(({ um, arp, flows }) =>
        um ? [[arp, ...flows.map(({ service }) => service)]] : [],
      );
    const kit = [
      [4, 'Push-to-talk'],
      [3, 'Body camera'],
      [5, 'Liaison channel'],
    ];
    expect(sidesOf('radio').map(({ policy }) => policy.selfPreemption)).toEqual([false, false]);
    expect(bearersAt(0, keySecond)).toEqual(kit);
    expect(radioAt(0, keySecond).lost).toMatchObject([{ service: 'Emergency call', fate: 'refused' }]);
    expect([keySecond - 1, keySecond, -1].map((second) => bearersAt(1, second))).toEqual([
      kit,
      [[1, 'Push-to-talk', 'Emergency call'], ...kit.slice(1)],
      kit,
    ]);
    expect(verdict).toMatch(/left, the call is refused.*right, the call joins push-to-talk.*priority 1/);
  });
});

test('the words follow the outcome, not the story', () => {
  expect(play('radio', 1, { ...LTE_POLICY, prioritySharing: false }).verdict).toContain(
    'On the right, the call gets a bearer of its own, and liaison channel is cut off.',
  );
  expect(play('stadium', 1, sidesOf('stadium')[0].policy).verdict).toMatch(
    /overload: [\d.]+ on both sides.*0 on both sides/,
  );
});

test('the inputs alone settle a run', () => {
  expect(play('incident', 5)).toEqual(play('incident', 5));
  expect(play('incident', 6).sides).not.toEqual(play('incident', 5).sides);
});

test('a level that must hold starts late, and lets the stadium overload meanwhile', () => {
  const levels = LTE_POLICY.levels.map((row) => ({ ...row, enterHoldSeconds: 300 }));
  expect(play('stadium', 1, { ...LTE_POLICY, levels }).sides[1].score.overloadSeconds).toBeGreaterThan(60);
});

const ONE_QCI = [{ qci: 200, resourceType: 'NON_GBR', priority: 9 }];
const HARSH = [{ level: 31, enterPct: 0.01, exitPct: 0.01, arpThreshold: 1, resourceTypes: ['GBR', 'NON_GBR'] }];

describe.for<[string, Policy]>([
  ['one QCI and no level', policySchema.parse({ qci: ONE_QCI, levels: [] })],
  ['a level that takes everything', policySchema.parse({ ...LTE_POLICY, levels: HARSH })],
  ['one bearer for a UE', { ...LTE_POLICY, maxBearersPerUe: 1, maxUmBearersPerUe: 0 }],
  ['5QIs', NR_POLICY],
])('a policy with %s', ([, policy]) => {
  test.for(STORY_IDS)('plays %s, and is asked for the same', (story) => {
    const { sides, captions } = play(story, 1, policy);
    const [own, odd] = sides.map(({ score, frames }) => ({
      critical: score.criticalCalls,
      asked: score.costs.map(({ service, asked }) => [service, asked]),
      active: frames.map(({ people }) => people.replace(/[^.]/g, '#')),
    }));
    expect(odd).toEqual(own);
    expect(JSON.stringify(captions)).not.toMatch(/undefined|NaN/);
  });
});
