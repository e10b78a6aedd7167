import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InputError } from '@/lib/input-error';
import { loadTrace, parseTrace } from '@/server/measurements/read-trace';

const EIGHT = Date.UTC(2026, 2, 10, 8);
const read = (...lines: string[]) => parseTrace(lines.join('\n'), 'North.csv');

describe('reads the same sample from', () => {
  const header = 'time,cell,dl_pct,ul_pct';
  test.each(
    Object.entries({
      'a clean file': [header, '2026-03-10 08:00,North,85.5,7'],
      'semicolons and decimal commas': ['time;cell;dl_pct;ul_pct', '2026-03-10 08:00;North;85,5;7'],
      'tabs, padding and percent signs': [
        'Time\t Cell \tDL load (%)\tUL load (%)',
        '2026-03-10T08:00Z\tNorth \t85.5 %\t7%',
      ],
      'a title, blank rows and a total': [
        'Report, by "cell"',
        '',
        header,
        '2026-03-10 08:00,North,85.5,7',
        ',,,',
        'Total,,855,7',
      ],
      'shares, with the cell in its name': [
        'time,down,rb_down,rb_down_var,rb_up',
        '2026-03-10 08:00:00,9e8,0.855,4e-8,7e-2',
      ],
      "the standard's counters": ['timestamp,NRCellDU,RRU.PrbTotUl,RRU.PrbTotDl', `${EIGHT / 1000},North,7,85.5`],
      'a date and a time of day': ['Date,Time,DL PRB Utilization,UL PRB Utilization', '2026/3/10,8:00,85.5,7'],
      'a time with an offset': [header, '2026-03-10T02:30:00-05:30,North,85.5,7'],
      'a file joined to itself': [header, `${EIGHT},North,85.5,7\r`, header, `${EIGHT},North,85.5,7`],
    }),
  )('%s', (_name, lines) => {
    expect(read(...lines).samples).toEqual([{ at: EIGHT, cell: 'North', dlPct: 85.5, ulPct: 7 }]);
  });
});

test('rows are sorted, and gaps are never zeros', () => {
  const trace = read(
    'time,cell,dl_pct,ul_pct',
    '2026-03-10 08:02,B,0,NIL',
    '2026-03-10 08:01,A,#N/A,',
    '2026-03-10 08:00,A,,12',
  );
  expect(trace).toMatchObject({ cells: ['A', 'B'], from: EIGHT, to: EIGHT + 120_000, skipped: 1 });
  expect(trace.samples.map(({ dlPct, ulPct }) => [dlPct, ulPct])).toEqual([
    [undefined, 12],
    [0, undefined],
  ]);
});

test("a standard's percentage stays one, however low", () => {
  expect(read('time,RRU.PrbTotDl', '2026-03-10,0.5').samples[0].dlPct).toBe(0.5);
});

test.each([
  [[''], 'the file is empty'],
  [['<measCollecFile/>'], 'not a CSV file'],
  [['cell,dl_pct', 'A,5'], 'no header row with a time column'],
  [['time,dl_pct'], 'no row has a load'],
  [['time,throughput', '2026-03-10,5'], 'no column holds a load'],
  [['time,RRU.PrbUsedDl', '2026-03-10,5'], '"RRU.PrbUsedDl" may count PRBs, but nothing says of what total'],
  [['time,dl_pct,rb_down', '2026-03-10,5,0.05'], '"dl_pct" and "rb_down" could each be the downlink load'],
  [['time,dl_pct', '2026-03-10,0.85'], 'could be shares or percentages'],
  [['time,rb_down', '2026-03-10,85'], 'line 2: rb_down is 85, which is not a share'],
  [['time,dl_pct', '2026-03-10,855'], 'not a load in %'],
  [['time,dl_pct', '2026-03-10,-1'], 'not a load in %'],
  [['title', 'time,dl_pct', '', '2026-03-10,busy'], 'line 4: dl_pct is "busy"'],
  [['time,dl_pct', '2026-03-10,85,5'], 'it has 3 fields, and the header has 2'],
  [['time,dl_pct', '03/10/2026 08:00,85'], 'does not start with its year'],
  [['time,dl_pct', '2026-02-30 08:00,85'], 'cannot be read'],
  [['time,dl_pct', '2026-03-10,"85'], 'quotation mark'],
  [['time,cell,dl_pct', '2026-03-10,,85'], 'cell is empty'],
  [['time,cell,dl_pct', '2026-03-10,Ïîïè,85'], 'save the file as UTF-8'],
  [['time,mast,dl_pct', '2026-03-10,A,85', '2026-03-10,B,20'], 'lines 2 and 3 give "North" different loads'],
])('refuses %j, naming the cause', (lines, cause) => {
  expect(() => read(...lines)).toThrow(InputError);
  expect(() => read(...lines)).toThrow(cause);
});

const REAL = '../shared/data/kpi';

describe.skipIf(!existsSync(REAL))(`real exports (skipped without ${REAL})`, () => {
  test('an LTE site that gives shares', async () => {
    const { cells, samples } = await loadTrace(`${REAL}/barcelona_ElBorn.csv`);
    expect(cells).toEqual(['barcelona_ElBorn']);
    expect(samples).toHaveLength(4_192);
    expect(Math.max(...samples.map(({ dlPct }) => dlPct!))).toBeCloseTo(67.06, 2);
  });

  test('PRB counts with no total', async () => {
    await expect(loadTrace(`${REAL}/oran_qp_cells.csv`)).rejects.toThrow(/"availPrbDl".*what total/);
  });
});
