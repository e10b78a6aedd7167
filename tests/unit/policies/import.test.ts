import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { editCell, startDraft } from '@/components/policies/draft/draft';
import { importInto, pasteInto, proposeInto } from '@/components/policies/draft/merge';
import { nextQci } from '@/components/policies/draft/new-rows';
import { readDraft } from '@/components/policies/draft/read';
import { toCsv } from '@/lib/csv';
import type { InputError } from '@/lib/input-error';
import { LTE_POLICY, NR_POLICY, policySchema } from '@/server/engine';
import { readPaste, readPolicyFile } from '@/server/services/policies/import';
import { tableToCsv } from '@/server/services/schemas/policy-files';

const NAMES = ['=1+1', "'=a", '@b', '-c', '+d', 'e;=f', 'g | h\\', 'Any', 'None', 'Vídeo, "HD"', "'tis", '# 1'];
const AWKWARD = policySchema.parse({
  qci: NAMES.map((service, index) => ({ qci: index + 1, resourceType: 'GBR', priority: 1.125, service })),
  levels: [[], NAMES.toSorted(), ...NAMES.map((name) => [name])].map((services, index) => ({
    level: index + 1,
    enterPct: 80.5,
    exitPct: 0.5,
    arpThreshold: 9,
    resourceTypes: ['GBR'],
    services,
    barNew: false,
    throttleKbps: 1_500,
    exitHoldSeconds: 0,
  })),
});

const read = (text: string, encoding: BufferEncoding = 'utf8') => readPolicyFile(Buffer.from(text, encoding));
function faultsOf(attempt: () => unknown) {
  try {
    attempt();
  } catch (error) {
    return (error as InputError).faults.map(({ field, message }) => `${field}: ${message}`);
  }
}

describe('an export', () => {
  test.each([LTE_POLICY, NR_POLICY, AWKWARD])('is read back unchanged', (policy) => {
    expect(read(tableToCsv(policy, 'levels'))).toStrictEqual({ levels: policy.levels });
    expect(read(tableToCsv(policy, 'qci'))).toStrictEqual({ qci: policy.qci });
    expect(read(JSON.stringify(policy))).toStrictEqual(policy);
  });

  test.each([',', ';'])('holds no formula when split at %j', (delimiter) => {
    const csv = tableToCsv(AWKWARD, 'qci') + tableToCsv(AWKWARD, 'levels');
    const cells = parse(csv, { delimiter, relax_quotes: true, relax_column_count: true, bom: true }).flat();
    expect(cells.length).toBeGreaterThan(NAMES.length);
    expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
  });

  test('keeps a negative number a number', () => {
    expect(toCsv(['a', 'b'], [[-3, '-3']])).toBe("\ufeffa,b\r\n-3,'-3\r\n");
  });
});

describe('an import', () => {
  const SAVED = [
    'sep=;',
    'Schwellen für den Spieltag;;',
    ';;',
    'Level;Enter load (%);EXIT_PCT;ARP ≥;Bearer type;Services;Throttle to;Refuse new;Notes',
    '2;90 %;85;10;Both;;;WAHR;',
    ';;;;;;;;',
    '1; 85,5%;80;12;non-GBR;"Vídeo; Web";1,5 Mbit/s;no;ask first',
  ].join('\r\n');

  test.each<[string, BufferEncoding]>([
    [`\ufeff${SAVED}`, 'utf8'],
    [`\ufeff${SAVED}`, 'utf16le'],
    [SAVED.replace('≥', '>='), 'latin1'],
  ])('reads a sheet as people save it (%#)', (text, encoding) => {
    const first = { services: ['Vídeo', 'Web'], throttleKbps: 1_500, barNew: false };
    expect(read(text, encoding).levels).toStrictEqual([
      { level: 1, enterPct: 85.5, exitPct: 80, arpThreshold: 12, resourceTypes: ['NON_GBR'], ...first },
      { level: 2, enterPct: 90, exitPct: 85, arpThreshold: 10, resourceTypes: ['GBR', 'NON_GBR'], barNew: true },
    ]);
  });

  test('joins a wrapped name, and refuses a code page that it would garble', () => {
    const header = 'qci,type,priority,service\n';
    expect(read(`${header}1,GBR,2,"Live\nvideo"`).qci).toMatchObject([{ service: 'Live video' }]);
    // "Видео" in Windows-1251.
    expect(() => read(`${header}1,GBR,2,\xc2\xe8\xe4\xe5\xee`, 'latin1')).toThrow('Line 2 is in an encoding');
  });

  test('lists every error by row and column', () => {
    const rows = ['1,80,75,16,GBR', '', '2,0.9,x,10,VIP', '3,90,95,7,GBR', '4,98,96,4,GBR,,5'];
    expect(faultsOf(() => read(['level,enter,exit,arp,type,throtle', ...rows].join('\n')))).toEqual([
      expect.stringMatching(/^Row 1, column F: “throtle” is not a known column/),
      'Row 2, column D (arp): must be at most 15, not “16”',
      'Row 4, column B (enter): must be a percentage, such as 85 or 85%, not “0.9”',
      'Row 4, column C (exit): must be a number, not “x”',
      'Row 4, column E (type): must be GBR, Non-GBR or Both, not “VIP”',
      "Row 5, column C (exit): must not be above the level's enter load, 90%",
      'Row 6, column G: lies beyond the last column',
    ]);
  });

  test.each([
    ['', 'is empty'],
    ['1,GBR,2', 'no header row'],
    ['PK\u0003\u0004', 'Save the sheet as CSV'],
    ['qci,type,priority\n', 'needs at least one QCI'],
    ['qci,type\n1,GBR', 'needs a column named priority'],
    ['qci,type,priority\n1,GBR,2\n1,GBR,3', 'Row 3, column A (qci): repeats QCI 1'],
    ['qci,type,priority,5QI\n1,GBR,2,1', 'repeats column A'],
    ['qci,type,priority\n1,GBR,2\n2,"GBR,2', 'Row 3: has a quotation mark'],
    ['qci;type;priority;delay\n1;GBR;2;1.100', 'no mark for thousands'],
    ['qci,type,priority,delay (s)\n1,GBR,2,1', 'must be in ms'],
    ['{"qci": [],}', 'line 1, column 12'],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('a draft', () => {
  const draft = startDraft(LTE_POLICY, 1);
  const paste = (field: string, cursor: number, text: string) => {
    const rows = readPaste({ table: 'qci', field, text });
    const qci = pasteInto(draft.qci, rows, { table: 'qci', cursor, newRow: nextQci(LTE_POLICY.qci) });
    return readDraft({ ...draft, qci });
  };

  test('takes a whole policy, and marks only what differs', () => {
    expect(readDraft(importInto(draft, AWKWARD)).policy).toEqual(AWKWARD);
    expect(readDraft(importInto(draft, LTE_POLICY)).changes).toBe(0);
  });

  test('takes a block at the cursor, where a blank cell holds its place', () => {
    const { policy, changes } = paste('delayBudgetMs', 1, '10\r\n\r\n30 ms\r\n');
    expect(policy?.qci.slice(0, 5).map((row) => row.delayBudgetMs)).toEqual([100, 10, undefined, 30, 100]);
    expect(changes).toBe(3);
  });

  test.each(['QCI\tService\n9\tWeb\n130\tMeters', 'Service\tQCI\nWeb\t9\nMeters\t130', '9\tWeb\n130\tMeters'])(
    'takes rows by their QCI from %j',
    (text) => {
      const { policy, changes } = paste('qci', 0, text);
      expect(changes).toBe(2);
      expect([policy?.qci[8].service, policy?.qci.at(-1)]).toMatchObject(['Web', { qci: 130, service: 'Meters' }]);
    },
  );

  test('refuses a block that does not fit', () => {
    expect(faultsOf(() => paste('errorRate', 0, '2\t3'))).toEqual([
      'Row 1, column A (errorRate): must be at most 1, not “2”',
      'Row 1, column B: lies beyond the last column',
    ]);
  });

  test('keeps its own edits under a proposal', () => {
    const mine = { ...draft, levels: editCell(draft.levels, 'level-1', 'arpThreshold', '13') };
    const proposed = LTE_POLICY.levels.map((row) => ({ ...row, arpThreshold: Math.min(row.arpThreshold, 9) }));
    const merged = proposeInto(mine, LTE_POLICY.levels, proposed);
    expect(readDraft(merged.draft).policy?.levels.map((row) => row.arpThreshold)).toEqual([13, 9, 7, 4]);
    expect(merged.leftOut).toBe(1);
  });
});
