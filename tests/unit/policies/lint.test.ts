import { expect, test } from 'vitest';
import { LTE_POLICY, NR_POLICY, type LevelRow, type Metric, type Policy, type Triggers } from '@/server/engine';
import { lintPolicy } from '@/server/services/policies/lint';
import { describeChanges, summariseChanges } from '@/server/services/schemas/policy-changes';

const withLevel = (level: number, changes: Partial<LevelRow>, policy = LTE_POLICY): Policy => ({
  ...policy,
  levels: policy.levels.map((row) => (row.level === level ? { ...row, ...changes } : row)),
});

const CALLS = [
  { qci: 1, arp: 6, bearers: 3 },
  { qci: 5, arp: 7, bearers: 40 },
  { qci: 65, arp: 4, bearers: 1 },
  { qci: 9, arp: 2, bearers: 2 },
];

test.each([LTE_POLICY, NR_POLICY])('a shipped policy lints clean with calls in progress', (policy) => {
  expect(lintPolicy(policy, CALLS)).toEqual([]);
});

test.each<[string, number, Partial<LevelRow>, string]>([
  ['MATCHES_NO_QCI', 1, { qciPriorityThreshold: 50 }, 'run from 0.5 to 9. On 5G’s scale 50 means LTE’s 5'],
  ['MATCHES_NO_QCI', 2, { services: ['Conversational video'] }, 'none has this bearer type'],
  ['UNKNOWN_SERVICE', 1, { services: ['Data over satellite access', 'Wbe'] }, 'No QCI is called “Wbe”'],
  ['SPARES_LOWER_LEVEL', 4, { arpThreshold: 9 }, 'ARP 7 to 8, which level 3 drops'],
  ['SPARES_LOWER_LEVEL', 2, { qciPriorityThreshold: 9 }, 'QCI 8, which level 1 throttles'],
  ['SPARES_LOWER_LEVEL', 4, { throttleKbps: 64 }, 'Only throttles, to 64 kbit/s, bearers which level 3 drops'],
  ['EXPOSES_VITAL_BEARERS', 4, { qciPriorityThreshold: 2 }, 'Exposes 3 live voice bearers (QCI 1).'],
  ['EXPOSES_VITAL_BEARERS', 4, { qciPriorityThreshold: 1 }, '40 live IMS signalling bearers (QCI 5) and 3 live voice'],
  ['EXPOSES_VITAL_BEARERS', 4, { qciPriorityThreshold: 0 }, '1 live critical bearer (QCI 65)'],
  ['EXPOSES_VITAL_BEARERS', 4, { arpThreshold: 2 }, '2 live critical bearers (QCI 9)'],
  ['NO_GAP', 1, { exitPct: 80 }, 'the same 80%'],
  ['ARP_15', 1, { arpThreshold: 15 }, '“no priority”'],
])('%s at level %i with %j', (rule, level, changes, words) => {
  const warnings = lintPolicy(withLevel(level, changes), CALLS);
  expect(warnings).toMatchObject([{ rule, level }]);
  expect(`${warnings[0].message} ${warnings[0].advice}`).toContain(words);
});

test('ARP 15 is an ordinary level in 5G, and voice is exposed only where some is live', () => {
  expect(lintPolicy(withLevel(1, { arpThreshold: 15 }, NR_POLICY), CALLS)).toEqual([]);
  expect(lintPolicy(withLevel(4, { qciPriorityThreshold: 2 }), [])).toEqual([]);
});

test.each<[string, Triggers['match'], number, Metric[] | undefined, string]>([
  ['TRIGGER_NO_GAP', 'ANY', 90, undefined, 'the same CPU load (90%), so'],
  ['METRIC_NOT_REPORTED', 'ANY', 85, [], 'sends CPU load or delay, so only load can start this level'],
  ['METRIC_NOT_REPORTED', 'ALL', 85, ['cpuPct'], 'sends delay, so only load can start this level'],
  ['METRIC_NOT_REPORTED', 'ANY', 85, ['cpuPct'], 'sends delay, so that part of the trigger does nothing'],
])('%s for a trigger on %s with an exit of %i, where cells send %j', (rule, match, exit, sent, words) => {
  const thresholds = [
    { metric: 'cpuPct' as const, enter: 90, exit },
    { metric: 'delayMs' as const, enter: 50, exit: 40 },
  ];
  expect(lintPolicy(withLevel(2, { triggers: { match, thresholds } }), [], sent)).toMatchObject([
    { rule, level: 2, message: expect.stringContaining(words) },
  ]);
});

test('two versions are compared in words', () => {
  const edited = withLevel(1, { arpThreshold: 11, throttleKbps: undefined, enterHoldSeconds: 30 });
  const after = { ...edited, qci: edited.qci.filter(({ qci }) => qci !== 2), protectedApns: [] };
  expect(summariseChanges(describeChanges(LTE_POLICY, after))).toBe(
    [
      'Level 1 takes ARP 11 or worse instead of ARP 12 or worse.',
      'Level 1 sheds by dropping instead of throttling to 256 kbit/s.',
      'Level 1 starts after 30 s instead of at once.',
      'QCI 2 is removed (Conversational video, GBR, priority 4).',
      'Protected APNs are none instead of “emergency” and “sos”.',
    ].join(' '),
  );
});

test('another order, or a default spelt out, is no change', () => {
  const same = withLevel(3, { resourceTypes: ['NON_GBR', 'GBR'], exitHoldSeconds: 0 });
  expect(describeChanges(LTE_POLICY, { ...same, qci: same.qci.toReversed() })).toEqual([]);
});
