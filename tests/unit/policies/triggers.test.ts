import { expect, test } from 'vitest';
import { levelSentence, LTE_POLICY, type Triggers } from '@/server/engine';
import { readPaste, readPolicyFile } from '@/server/services/policies/import';
import { describeChanges, summariseChanges } from '@/server/services/schemas/policy-changes';
import { tableToCsv } from '@/server/services/schemas/policy-files';
import { triggersCodec } from '@/server/services/schemas/policy-triggers';

const CPU_OR_DELAY: Triggers = {
  match: 'ANY',
  thresholds: [
    { metric: 'cpuPct', enter: 90, exit: 85 },
    { metric: 'delayMs', enter: 50 },
  ],
};
const triggered = (triggers: Triggers) => ({ ...LTE_POLICY, levels: [{ ...LTE_POLICY.levels[1], triggers }] });

test.each([
  'CPU ≥ 90 (exit 85) or delay ≥ 50',
  'cpu>=90%(exit 85%)||latency>50ms',
  ' Delay = 50 MS OR CPU load ? 90,0 %, exit < 85 ',
  'cpuPct 90 until 85 | delayMs: 50',
  'CPU\u00a0≥\u00a090 (exit 85)\nor delay ≥ 50',
])('%j is understood', (text) => {
  expect(triggersCodec.read(text)).toEqual({ value: CPU_OR_DELAY });
});

test.each([
  ['CPU ≥ 90 or delay ≥ 50 and users ≥ 9', '“and” or by “or” alone'],
  ['CPU < 90', 'must read like'],
  ['CPU ≥ 90 or', 'must read like'],
  ['heat ≥ 90', 'must name control, CPU, users, bearers, loss or delay'],
  ['CPU ≥ 90 or cpu ≥ 80', 'must name CPU once'],
  ['CPU ≥ 101', 'on CPU: the enter must be at most 100'],
  ['CPU ≥ (exit 85)', 'on CPU: the enter is required'],
  ['CPU ≥ 90 (exit 95)', 'on CPU: the exit must not be above its enter'],
  ['CPU ≥ 90, delay ≥ 50', 'on CPU: the enter must be a number'],
  ['delay ≥ 0.05 s', 'on delay: the enter must be a number, in ms'],
  ['users ≥ 1.200', 'on users: the enter must have no point for thousands'],
])('%j is refused', (text, error) => {
  expect(triggersCodec.read(text)).toEqual({ error: expect.stringContaining(error) });
});

test('triggers on every metric survive an export, and can be pasted', () => {
  const policy = triggered({
    match: 'ALL',
    thresholds: [
      { metric: 'controlPct', enter: 70.125 },
      { metric: 'cpuPct', enter: 100, exit: 99.5 },
      { metric: 'users', enter: 1_200, exit: 1_000 },
      { metric: 'bearers', enter: 3_000 },
      { metric: 'lossPct', enter: 0.5, exit: 1e-7 },
      { metric: 'delayMs', enter: 1.234 },
    ],
  });
  expect(readPolicyFile(Buffer.from(tableToCsv(policy, 'levels')))).toStrictEqual({ levels: policy.levels });
  expect(readPaste({ table: 'levels', field: 'triggers', text: 'CPU>=90 (exit 85) or delay>=50\nnone' })).toEqual([
    { triggers: CPU_OR_DELAY },
    { triggers: undefined },
  ]);
});

test('triggers are put into words, and their order is no change', () => {
  const policy = triggered(CPU_OR_DELAY);
  expect(levelSentence(policy.levels[0])).toContain(
    'Do the same from a CPU load of 90% (until below 85%) or a delay of 50 ms.',
  );
  const plain = { ...LTE_POLICY, levels: [LTE_POLICY.levels[1]], maxBlindDropsPerReport: 5 };
  expect(summariseChanges(describeChanges(plain, policy))).toBe(
    'Level 2 is triggered by load, or CPU ≥ 90% (exit 85%) or delay ≥ 50 ms instead of load alone. ' +
      'Blind drops per report are limited to 3 instead of 5.',
  );
  const reordered = triggered({ match: 'ANY', thresholds: CPU_OR_DELAY.thresholds.toReversed() });
  expect(describeChanges(policy, reordered)).toEqual([]);
});
