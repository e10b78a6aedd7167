import { describe, expect, test } from 'vitest';
import { servicesCodec } from '@/server/services/schemas/policy-codecs';
import {
  addRow,
  draftSchema,
  editCell,
  startDraft,
  toggleDeleted,
  typeInto,
  type Draft,
} from '@/components/policies/draft/draft';
import { nextLevel, nextQci } from '@/components/policies/draft/new-rows';
import { readDraft } from '@/components/policies/draft/read';
import { rebaseDraft } from '@/components/policies/draft/rebase';
import { levelSentence, LTE_POLICY, NR_POLICY, policySchema } from '@/server/engine';

/** Values that a careless editor would tidy, round or drop. */
const AWKWARD = policySchema.parse({
  qci: [
    { qci: 9, resourceType: 'NON_GBR', priority: 0.1 + 0.2, service: ' Web, "best" effort ', errorRate: 0 },
    { qci: 1, resourceType: 'DELAY_CRITICAL_GBR', priority: 2, delayBudgetMs: 0.5, errorRate: 1.25e-9 },
  ],
  levels: [
    { level: 2, enterPct: 80.125, exitPct: 1e-7, arpThreshold: 1, resourceTypes: ['NON_GBR', 'GBR'], services: [] },
    {
      level: 7,
      enterPct: 1_000,
      exitPct: 90,
      arpThreshold: 15,
      resourceTypes: ['GBR', 'GBR'],
      qciPriorityThreshold: 0,
      services: ['Video', ' Web, "best" effort '],
      barNew: false,
    },
  ],
  preemption: false,
  maxDropsPerReport: 0,
});

const lte = startDraft(LTE_POLICY, 1);
const typeLevel = (draft: Draft, level: number, field: string, text?: string): Draft => ({
  ...draft,
  levels: editCell(draft.levels, `level-${level}`, field, text),
});

describe('a draft', () => {
  test.each([LTE_POLICY, NR_POLICY, AWKWARD])('saves untouched fields as they came, after a reload too', (policy) => {
    const draft = startDraft(policy, 1);
    expect(readDraft(draft)).toMatchObject({ changes: 0, errors: 0 });

    const edited = { ...draft, settings: typeInto(draft.settings, 'maxBearersPerUe', '5') };
    const reloaded = draftSchema.parse(JSON.parse(JSON.stringify(edited)));
    expect(readDraft(reloaded).policy).toStrictEqual({ ...policy, maxBearersPerUe: 5 });
  });

  test.each([
    ['85', 85],
    ['85%', 85],
    [' 85 % ', 85],
    ['85,5', 85.5],
    ['85.5%', 85.5],
  ])('reads a load of %j as %d', (text, pct) => {
    const { policy, changes, levels } = readDraft(typeLevel(lte, 1, 'enterPct', text));
    expect([policy?.levels[0].enterPct, changes, levels[0].cells.enterPct.was]).toEqual([pct, 1, '80']);
  });

  test.each([
    ['enterPct', '', 'is required'],
    ['enterPct', '%', 'must be a number'],
    ['enterPct', 'abc', 'must be a number'],
    ['enterPct', '0x55', 'must be a number'],
    ['enterPct', '0', 'must be above 0'],
    ['qciPriorityThreshold', 'abc', 'must be a number'],
    ['arpThreshold', '12%', 'must be a number'],
    ['arpThreshold', '16', 'must be at most 15'],
    ['arpThreshold', '1,5', 'must be a whole number'],
    ['exitPct', '81', "must not be above the level's enter load, 80%"],
  ])('refuses %s of %j at that field', (field, text, message) => {
    const { policy, errors, levels } = readDraft(typeLevel(lte, 1, field, text));
    expect([policy, errors, levels[0].cells[field].error]).toEqual([undefined, 1, message]);
  });

  test('counts neither another spelling nor a reverted cell as a change', () => {
    expect(readDraft(typeLevel(lte, 1, 'enterPct', '80,0%')).changes).toBe(0);
    expect(readDraft(typeLevel(typeLevel(lte, 1, 'enterPct', '81'), 1, 'enterPct')).changes).toBe(0);
  });

  test('leaves out an optional field that is blanked', () => {
    const level = readDraft(typeLevel(lte, 1, 'qciPriorityThreshold', '')).policy?.levels[0];
    expect(level).toMatchObject({ level: 1 });
    expect(level).not.toHaveProperty('qciPriorityThreshold');
  });

  test('tells no service from any service, and keeps punctuation in a name', () => {
    for (const services of [undefined, [], ['Voice, video / more']]) {
      const { policy } = readDraft(typeLevel(lte, 1, 'services', servicesCodec.spell(services)));
      expect(policy?.levels.map((level) => level.services)).toEqual([services, undefined, undefined, undefined]);
    }
  });

  test('blames the right row, past a deleted row and a faulty one', () => {
    const draft = typeLevel(typeLevel(lte, 2, 'arpThreshold', 'x'), 4, 'exitPct', '89');
    const { levels, errors } = readDraft({ ...draft, levels: toggleDeleted(draft.levels, 'level-1') });
    expect([errors, levels[3].cells.exitPct.error]).toEqual([2, "must not be below level 3's 90%"]);
  });

  test('adds sound rows, and saves levels in order', () => {
    const draft = startDraft(AWKWARD, 1);
    const { policy, changes } = readDraft({
      ...draft,
      levels: addRow(draft.levels, { ...nextLevel([]), level: 3, enterPct: 85 }),
      qci: toggleDeleted(addRow(draft.qci, nextQci(AWKWARD.qci)), 'qci-9'),
    });
    expect(changes).toBe(3);
    expect(policy?.levels.map(({ level }) => level)).toEqual([2, 3, 7]);
    expect(policy?.qci.map(({ qci }) => qci)).toEqual([1, 128]);
  });

  test('refuses a repeated QCI, and an empty QCI table', () => {
    const draft = startDraft(AWKWARD, 1);
    const repeated = readDraft({ ...draft, qci: editCell(draft.qci, 'qci-1', 'qci', '9') });
    expect(repeated.qci[1].cells.qci.error).toBe('repeats QCI 9');
    const emptied = readDraft({ ...draft, qci: toggleDeleted(toggleDeleted(draft.qci, 'qci-9'), 'qci-1') });
    expect(emptied).toMatchObject({ policy: undefined, tableErrors: { qci: 'needs at least one QCI' } });
  });

  test("moves onto somebody else's version, keeping both people's changes", () => {
    const [one, two, three] = LTE_POLICY.levels;
    const theirs = { ...LTE_POLICY, preemption: false, levels: [{ ...one, enterPct: 78, arpThreshold: 13 }, two] };
    let mine = typeLevel(lte, 1, 'arpThreshold', '11');
    mine = typeLevel(mine, 1, 'enterPct', '80%');
    mine = typeLevel(mine, 3, 'arpThreshold', '8');
    mine = { ...mine, levels: toggleDeleted(mine.levels, 'level-2') };

    const moved = rebaseDraft(mine, theirs, 2);
    expect(moved.baseVersion).toBe(2);
    expect(readDraft(moved).policy).toEqual({
      ...theirs,
      levels: [
        { ...one, enterPct: 78, arpThreshold: 11 },
        { ...three, arpThreshold: 8 },
      ],
    });
  });
});

test('a level is restated with all its criteria', () => {
  expect(levelSentence(LTE_POLICY.levels[0])).toBe(
    'From 80% load until it falls below 75%, throttle non-GBR bearers of ARP 12 or worse and QCI priority 8 or worse to 256 kbit/s, and refuse new ones.',
  );
  expect(levelSentence({ ...AWKWARD.levels[1], services: ['Video', 'Web'] })).toContain(
    'drop GBR bearers of ARP 15 that carry Video or Web, but still admit new ones.',
  );
  expect(levelSentence(AWKWARD.levels[0])).toContain('do nothing');
});
