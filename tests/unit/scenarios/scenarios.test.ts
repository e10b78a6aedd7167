import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { describeMismatch, narrate, parseScenario, readScenario, runScenario } from '@/server/scenarios';
import { CELL, imsi, QCIS } from '../engine/fixture';
import { sampleScenario } from './sample';

const EXAMPLES = join(import.meta.dirname, '../../../examples/scenarios');
const [DEFAULT, FILM, BACKUP] = [5, 6, 7].map((id) => `${imsi(1)}/${id}`);
const mismatchesOf = (input: unknown) => runScenario(parseScenario(input)).mismatches.map(describeMismatch);

test.each(readdirSync(EXAMPLES))('the example %s holds', async (name) => {
  const scenario = await readScenario(join(EXAMPLES, name));
  expect(scenario.steps.some(({ expected }) => expected)).toBe(true);
  expect(runScenario(scenario).mismatches).toEqual([]);
});

describe('expect', () => {
  test.each([
    { level: 1 },
    { reason: null, unrelieved: 'NO_CANDIDATES' },
    { dropped: [{ bearer: BACKUP, cause: 'CONGESTION' }, { bearer: FILM }] },
  ])('compares only the fields given: %j', (expected) => {
    expect(mismatchesOf(sampleScenario(expected))).toEqual([]);
  });

  test.each([
    [{ level: 0 }, 'level: expected 0, got 1'],
    [{ reason: 'BARRED' }, 'reason: expected "BARRED", got none'],
    [{ unrelieved: null }, 'unrelieved: expected none, got "NO_CANDIDATES"'],
    [{ dropped: [] }, 'dropped: expected [], got [{'],
    [{ dropped: [{ bearer: BACKUP }] }, 'dropped: expected'],
    [{ dropped: [{ bearer: FILM }, { bearer: BACKUP }] }, 'dropped: expected'],
    [{ dropped: [{ bearer: BACKUP, cause: 'HANDOVER' }, { bearer: FILM }] }, 'dropped: expected'],
  ])('names the command and field that miss %j', (expected, message) => {
    expect(mismatchesOf(sampleScenario(expected))).toEqual([
      expect.stringContaining(`command 6 (report c1): ${message}`),
    ]);
  });
});

describe('expectBearers', () => {
  const against = (...expectBearers: object[]) => mismatchesOf(sampleScenario(undefined, { expectBearers }));

  test('ignores the order of bearers and flows', () => {
    const commands = sampleScenario().commands.slice(0, 4);
    const expectBearers = [{ bearer: FILM }, { bearer: DEFAULT, arp: { level: 9 }, flows: ['mail', 'chat'] }];
    expect(mismatchesOf(sampleScenario(undefined, { commands, expectBearers }))).toEqual([]);
  });

  test('finds a wrong field, a missing bearer and an extra one', () => {
    expect(against({ bearer: DEFAULT, dlKbps: 100 }, { bearer: FILM })).toEqual([
      `expectBearers[0] (${DEFAULT}): dlKbps: expected 100, got 200`,
      `expectBearers[1] (${FILM}): bearer: expected "${FILM}", got none`,
    ]);
    expect(against()).toEqual([`expectBearers: bearer: expected none, got "${DEFAULT}"`]);
  });
});

describe('reading', () => {
  test('notes at the top level are passed over', () => {
    const notes = { $schema: 'scenario.json', description: ['Two', 'lines'], version: 2, remarks: 'Any text' };
    expect(parseScenario(sampleScenario(undefined, notes))).toEqual(parseScenario(sampleScenario()));
  });

  test('a cell runs under the policy that it names', () => {
    const calm = { policies: { calm: { qci: QCIS, levels: [] } }, cells: [{ ...CELL, policy: 'calm' }] };
    expect(mismatchesOf(sampleScenario({ level: 0, dropped: [] }, calm))).toEqual([]);
  });

  test.each([
    [sampleScenario({ droped: [] }), 'commands[5].expect.droped: is not a known field'],
    [
      sampleScenario({ dropped: [{ bearer: FILM, why: 'x' }] }),
      'commands[5].expect.dropped[0].why: is not a known field',
    ],
    [sampleScenario({ outcome: 'OK' }), 'commands[5].expect.outcome: must be one of ok, refused'],
    [sampleScenario({}, { expectedBearers: [] }), 'expectedBearers: is not a known field'],
    [sampleScenario({}, { polices: {} }), 'polices: is not a known field'],
    [sampleScenario({}, { maxDropsPerReport: 1 }), 'maxDropsPerReport: is not a known field'],
    [sampleScenario({}, { cells: [{ ...CELL, policy: 'rural' }] }), 'cells[0].policy: "rural" is not a policy of this'],
    [sampleScenario({}, { policies: { default: { qci: QCIS, levels: [] } } }), 'policies.default: is already given'],
    [sampleScenario({}, { commands: undefined }), 'commands: is required'],
    [[], 'must be an object'],
  ])('bad input %# names its field', (input, message) => {
    expect(() => parseScenario(input)).toThrow(message);
  });
});

test('the story has each command and outcome, and explains drops, refusals and missed targets', () => {
  const scenario = parseScenario(sampleScenario({ level: 1 }));
  const lines = narrate(scenario, runScenario(scenario)).map((line) => line.trim());
  expect(lines.slice(0, 3)).toEqual([
    'Evening in Gràcia',
    '',
    `1. attach s1 in c1, QCI 9, ARP 9: ok, bearer ${DEFAULT}`,
  ]);
  expect(lines.slice(7)).toEqual([
    '6. report c1: ok, level 1 at 80% down and 0% up',
    expect.stringContaining(`Dropped ${BACKUP} (Video), CONGESTION: Downlink load 80% put c1 at level 1.`),
    expect.stringContaining(`Dropped ${FILM} (Video), CONGESTION:`),
    'Shedding stops at level 1: nothing left matches.',
    '7. request again on s1, QCI 8, ARP 12: refused, BARRED',
    expect.stringContaining('bars new non-GBR bearers of ARP 12 or worse'),
    '8. release film: refused, UNKNOWN_FLOW',
    'No live flow has that id.',
    '',
    '8 commands, 2 refusals, 2 drops; 1 bearer live at the end. Every expectation holds.',
  ]);
});

async function storyOf(name: string) {
  const scenario = await readScenario(join(EXAMPLES, `${name}.json`));
  return narrate(scenario, runScenario(scenario)).join('\n');
}

test.each([
  ['throttle-and-restore', `Throttled ${imsi(2)}/5 (Web): Downlink load 86% put c1 at level 1.`],
  ['throttle-and-restore', `Restored ${imsi(1)}/5 to 499 kbit/s.`],
  ['throttle-and-restore', `Restored ${imsi(2)}/5 in full.`],
  ['throttle-and-restore', '7 commands, 0 refusals, 0 drops, 2 throttles;'],
  ['holds', 'A hold ran out, and c1 went from level 1 to level 0.'],
  ['observing', `Would have dropped ${imsi(1)}/5 (Web), CONGESTION:`],
  ['observing', 'Would have refused it, BARRED:'],
  ['self-preemption-for-capacity', `Dropped flow video on ${imsi(1)}/6 (Critical video), ADMISSION:`],
  ['brake', 'Shedding stops at level 1: the brake has stopped shedding.'],
  ['preempt-by-hand', 'is not vulnerable.'],
])('the story of %s says: %s', async (name, words) => {
  expect(await storyOf(name)).toContain(words);
});

test('throttles and ended flows that were expected in vain are named', () => {
  expect(mismatchesOf(sampleScenario({ throttled: [{ bearer: FILM }], endedFlows: ['film'] }))).toEqual([
    `command 6 (report c1): throttled: expected [{"bearer":"${FILM}"}], got []`,
    'command 6 (report c1): endedFlows: expected ["film"], got []',
  ]);
});
