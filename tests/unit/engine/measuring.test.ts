import { describe, expect, test } from 'vitest';
import { cellSchema, explainDecision, putCell, type PolicyInput } from '@/server/engine';
import { LEVELS, smallNetwork } from './fixture';

const [ONE, TWO] = LEVELS;
const CPU = { metric: 'cpuPct', enter: 90, exit: 85 } as const;
const ON_CPU = { ...TWO, triggers: { thresholds: [CPU] } };
const report = { op: 'report', cell: 'c1' } as const;
const time = (seconds: number) => new Date(Date.UTC(2026, 0, 31) + 1_000 * seconds).toISOString();

/** Four sessions that both levels match, each 4% of the cell. */
function busyCell(policy: Partial<PolicyInput>) {
  const small = smallNetwork(policy);
  small.network.silentAfterMs = 60_000;
  for (const ue of [1, 2, 3, 4]) small.attach(ue, { arp: { level: 12 }, dlKbps: 400 });
  return small;
}

describe('an explanation', () => {
  test('names the metric behind a blind drop, and behind the level while load sheds the rest', () => {
    const { send } = busyCell({ levels: [ONE, ON_CPU], maxBlindDropsPerReport: 1 });
    const [blind, byLoad, ...others] = send({ ...report, dlPct: 82, metrics: { cpuPct: 95 } }).decisions;
    expect(explainDecision(blind)).toMatch(
      /^CPU load 95% \(threshold 90%\) called for level 2 in c1\. .* only a set few go with each report\.$/,
    );
    expect(explainDecision(byLoad)).toContain(
      "CPU load 95% (threshold 90%) had c1 at level 2. Downlink load 82%, eased to about 78%, was not yet below level 1's exit.",
    );
    expect(others).toEqual([]);
  });

  test('of barring names each metric, with the exit of one that has fallen below its enter', () => {
    const thresholds = [CPU, { metric: 'delayMs', enter: 50 } as const];
    const { send, attach } = smallNetwork({ levels: [{ ...ONE, triggers: { match: 'ALL', thresholds } }] });
    expect(send({ ...report, metrics: { cpuPct: 95 } }).level).toBe(0);
    send({ ...report, metrics: { cpuPct: 95, delayMs: 80 } });
    send({ ...report, metrics: { cpuPct: 87, delayMs: 80 } });
    expect(explainDecision(attach(1, { arp: { level: 12 } }).decisions[0])).toContain(
      'CPU load 87% (threshold 85%) and delay 80 ms (threshold 50 ms) had c1 at level 1.',
    );
  });

  test('claims no relief in a cell of unknown capacity', () => {
    const { send, network } = busyCell({});
    putCell(network, cellSchema.parse({ id: 'c1', mode: 'observe' }));
    const sentences = send({ ...report, dlPct: 82 }).decisions.map(explainDecision);
    const expected = /^Downlink load 82% put c1 at level 1\. .* could not be estimated.* nothing was dropped\.$/;
    expect(sentences).toEqual(Array(3).fill(expect.stringMatching(expected)));
  });
});

test('a metric whose level may not drop does not stop the load from throttling', () => {
  const { send } = busyCell({ levels: [{ ...ONE, throttleKbps: 100 }, ON_CPU], maxDropsPerReport: 0 });
  const { throttled, unrelieved } = send({ ...report, dlPct: 80, metrics: { cpuPct: 95 } });
  expect([throttled?.length, unrelieved]).toEqual([2, 'DROP_LIMIT']);
});

describe('a hold that runs out starts its level, but sheds nothing', () => {
  const levels = [ONE, { ...ON_CPU, enterHoldSeconds: 20 }];
  const nothingShed = { dropped: [], levelChanges: [{ level: 2 }] };

  test.each([-10, 30])('for a load, measured at %i s, that has shed already', (measured) => {
    const { send } = busyCell({ levels });
    const first = send({ ...report, at: time(0), measuredAt: time(measured), dlPct: 80, metrics: { cpuPct: 95 } });
    expect(first.dropped).toHaveLength(2);
    expect(send({ op: 'tick', at: time(20) })).toMatchObject(nothingShed);
  });

  test('for a load that has grown too old meanwhile', () => {
    const { send } = busyCell({ levels });
    send({ ...report, at: time(0), measuredAt: time(-41), dlPct: 10, metrics: { cpuPct: 95 } });
    expect(send({ op: 'tick', at: time(20) })).toMatchObject(nothingShed);
  });
});
