import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '@/lib/input-error';
import { readSamples } from '@/server/measurements';
import { patchMapping } from '@/server/services/schemas/mapping';
import { EIGHT, fileOf, read, survey, type Content } from './support';

const HEADER = 'time,cell,dl_pct,ul_pct';
const T = '2026-03-10 08:00';
const CLEAN = `${HEADER}\n${T},North,85.5,7\n`;
const series = (header: string, ...values: string[]) => [
  `time,${header}`,
  ...values.map((value, minute) => `${EIGHT / 1000 + 60 * minute},${value}`),
];

describe('reads the same sample from', () => {
  test.each<[string, Content]>(
    Object.entries({
      'a clean file': CLEAN,
      'a gzipped one': gzipSync(CLEAN),
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'semicolons and decimal commas': ['sep=;', 'time;cell;dl_pct;ul_pct', `${T};North;85,5;7`],
      'tabs, padding and percent signs': ['Time\t Cell \tDL\u00a0load (%)\tUL load (%)', `${T}\tNorth \t85.5 %\t7%`],
      'titles, blank rows and totals': [
        'Report, by "cell"',
        `Start time:,${T}`,
        '',
        HEADER,
        `${T},North,85.5,7`,
        ',,,',
        `${T},Total,85.5,7`,
        'Total,,855,7',
      ],
      'commas and line breaks in headings': [
        '"Time","Cell","PRB utilization, DL","PRB utilization,\nUL"',
        `"${T}","North","85,5","7"`,
      ],
      'shares among look-alikes': ['time,down,rb_down_var,rb_down,rb_up', `${T},9e8,4e-8,0.855,7e-2`],
      'a mean beside a peak': [
        'time,Max DL PRB Utilization,DL PRB Utilization Rate,DL throughput,UL PRB Utilization Rate',
        `${T},99,85.5,40,7`,
      ],
      'words run together': ['Timestamp,CellName,PRBUsageUL,PRBUsageDL,meanThr_DL', `${T},North,7,85.5,3`],
      "Nokia's report": [
        'PERIOD_START_TIME,LNCEL name,Avg PRB usage per TTI DL,Avg PRB usage per TTI UL',
        `${T},North,85.5,7`,
      ],
      "Nokia's counters": ['time,M8011C37,UL_PRB_UTIL_TTI_MEAN (M8011C24)', `${T},855,70`],
      'tenths that say so': ['time,DL PRB utilisation (0.1%),UL PRB utilisation (‰)', `${T},855,70`],
      'a percentage beside a pair': [
        'time,RRU.PrbUsedDl,RRU.PrbAvailDl,RRU.PrbTotDl,RRU.PrbTotUl',
        `${T},11,41,85.5,7`,
      ],
      "Huawei's pairs": [
        'Start Time,L.ChMeas.PRB.DL.Used.Avg (None),L.ChMeas.PRB.DL.Avail,L.ChMeas.PRB.UL.Used.Avg,L.ChMeas.PRB.UL.Avail',
        `${T},42.75,50,3.5,50`,
      ],
      "Ericsson's sums": [
        'time,pmPrbUsedDlDtch,pmPrbUsedDlBcch,pmPrbUsedDlReTrans,pmPrbAvailDl,pmPrbUsedUlDtch,pmPrbUsedUlSrb,pmPrbAvailUl',
        `${T},1700,10,99,2000,130,10,2000`,
      ],
      'pairs in plain words, with thousands marks': [
        'time,DL PRBs used,UL PRBs used,Total PRBs',
        `${T},"1,710.0",140,"2,000"`,
      ],
      'a row for each direction': [HEADER, `${T},North,85.5,`, `${T},North,,7`],
      'a file joined to itself': CLEAN + CLEAN.replaceAll('\n', '\r\n'),
      'columns in another language': ['Zeitpunkt;Zelle;PRB-Auslastung DL;PRB-Auslastung UL', `${T};North;85,5;7`],
    }),
  )('%s', async (_name, content) => {
    expect((await read(content)).samples).toEqual([{ at: EIGHT, cell: 'North', dlPct: 85.5, ulPct: 7 }]);
  });
});

test('gaps are never zeros, and each skipped row has its reason', async () => {
  const lines = series(
    'DL PRB used,DL PRB available,suspect',
    '0,50,',
    '5,50,false',
    '6,50,',
    '7,50,',
    'NIL,50,',
    '#N/A,50,',
    ',,',
    '0,0,',
    '9,50,true',
    'busy,50,',
    '-1,50,',
  );
  const { loads, skips, skippedRows, rows, periodSeconds } = await read([...lines, 'soon,5,50,', lines[2]!]);
  expect(loads).toEqual([0, 10, 12, 14]);
  expect(skips).toEqual({ gap: 3, zeroTotal: 1, suspect: 1, badNumber: 1, outOfRange: 1, badTime: 1, repeat: 1 });
  expect(skippedRows.find(({ reason }) => reason === 'badTime')?.examples).toEqual([{ row: 13, text: 'soon, 5, 50' }]);
  expect([rows, periodSeconds]).toEqual([13, 60]);
});

test.each<[string, string[], number[]]>([
  ["a standard's percentage, however low", series('RRU.PrbTotDl', '0.5'), [0.5]],
  [
    'one value above 1, however late',
    series('dl_pct', ...Array<string>(1_500).fill('0.5'), '3'),
    [...Array<number>(1_500).fill(0.5), 3],
  ],
  ['the other direction', series('dl_pct,ul_pct', '0.5,12'), [0.5]],
  ['a pair, as a share', series('DL PRB load,DL PRB used,DL PRB total', '0.25,11,41'), [25]],
  ['a pair, as a percentage', series('DL PRB load,DL PRB used,DL PRB total', '0.25,1,400'), [0.25]],
  ['a pair that stands in for a blank', series('DL PRB load,DL PRB used,DL PRB total', ',11,44'), [25]],
  ['a percent sign', series('dl_pct', '0.5%'), [0.5]],
  ['the marks of other rows', ['time;dl_pct', `${T};12.345`, '2026-03-10 09:00;7.5'], [12.345, 7.5]],
  ['values above 100 beside a total', series('PRB usage DL,PRB available DL', '136.5,273'), [50]],
])('the unit is settled by %s', async (_name, lines, loads) => {
  expect((await read(lines)).loads).toEqual(loads);
});

test.each<[string[], string, string, (number | undefined)[]]>([
  [series('DL PRB Utilization (%)', '0.85', '0.2'), 'could be shares from 0 to 1 or percentages', 'Share', [85, 20]],
  [series('DL PRB Utilization,UL PRB Utilization', '855,70', '20,10'), 'or tenths of a percent', 'Tenths', [85.5, 2]],
  [
    series('RRU.PrbTotDl,DL PRB available', '950,20000', '15995,20000'),
    '950 to 15,995, which is no percentage',
    'PRBs out of',
    [4.75, 79.975],
  ],
  [series('RRU.PrbUsedDl', '40'), 'nothing says of what total', 'PRBs out of 50', [80]],
  [series('rb_down', '85'), 'no share', 'Percent', [85]],
  [series('DL PRB used,DL PRB available', '80,20', '70,30'), 'more than its total', 'Percent', [80, 70]],
  [series('DL PRB load A1,DL PRB load B1', '5,6'), 'could each be the downlink load', 'DL PRB load B1', [6]],
  [series('throughput,CPU load,busy', '1,2,30'), 'No column is known to hold a PRB load', 'busy', [30]],
  [series('DL PRB used,DL PRB total', '"1,200","2,400"'), 'decimals or thousands', '1,200 is 1200', [50]],
  [[HEADER, `${T},A,80,1`, `${T},A,20,1`], 'Rows 2 and 3 give "A" different loads', 'Take the mean', [50]],
  [
    ['time,cell,beam,dl_pct', `${T},A,1,80`, `${T},A,2,20`],
    'different loads',
    'A cell is named by "cell" and "beam"',
    [80, 20],
  ],
])('asks about %j, and reads it once answered', async (lines, cause, answer, loads) => {
  const { questions, mapping } = await survey(lines);
  expect(questions).toMatchObject([{ cause: expect.stringContaining(cause) as string }]);
  const { patch } = questions[0]!.choices.find(({ label }) => label.startsWith(answer))!;
  expect((await read(lines, patchMapping(mapping, patch))).loads).toEqual(loads);
});

test('a faulty load beside a sound one is a gap, with a note', async () => {
  const { loads, notes } = await read(series('dl_pct,ul_pct', '50,5', 'about 60,6'));
  expect(loads).toEqual([50, undefined]);
  expect(notes.join()).toContain('left as a gap, in 1 row, from row 3');
});

test('a measuring period is not a count of PRBs', async () => {
  const { questions } = await survey(series('availPrbDl,measPeriodPrb', '120,10'));
  expect(questions).toMatchObject([{ flag: '--map dl=COLUMN --total-prbs N' }]);
});

test('a saved mapping is doubted where the next file does not fit it', async () => {
  const { mapping, fingerprint } = await read(series('DL load', '0.5'), { dl: { unit: 'share' } });
  const next = await survey(series('DL load', '50', '60'), mapping);
  expect(next).toMatchObject({ fingerprint, questions: [{ field: 'dl' }] });
  expect((await survey(series('other', '5'), mapping)).questions[0]?.cause).toContain('no column "DL load"');
});

test('samples are not read on a guess', async () => {
  const file = fileOf(['time,dl_pct', '03/04/2026 08:00,50']);
  const batches = readSamples(file, { time: 'time', dl: { columns: ['dl_pct'], unit: 'percent' } });
  await expect(batches[Symbol.asyncIterator]().next()).rejects.toThrow('its day or its month first');
});

test.each([
  ['Sector,Carrier', ['A,800', 'A,1800'], ['A/1800', 'A/800']],
  ['eNodeB Name,Local Cell ID', ['East,1', 'West,2'], ['East/1', 'West/2']],
  ['eNodeB Name,Cell ID,Cell Name', ['East,1,E1', 'East,2,E2'], ['E1', 'E2']],
  ['Cell,Band', ['A,B3', 'A,B20'], ['A/B20', 'A/B3']],
  ['Viavi.Cell.Name,Cell radius', ['East,5', 'West,6'], ['East', 'West']],
  ['Base Station,PCI', ['East,1', 'West,2'], ['East/1', 'West/2']],
  ['mast', ['East', 'West'], ['East', 'West']],
])('cells are named by %s', async (header, names, cells) => {
  expect(
    (await read([`time,${header},dl_pct`, ...names.map((name, index) => `${T},${name},${20 + index}`)])).cells,
  ).toEqual(cells);
});

test('further metrics are read, and one of doubtful unit is left out', async () => {
  const header =
    'PDCCH CCE utilisation (%),DL PRB utilisation,CPU load,RRC.ConnMean,Active bearers,Packet loss (%),Latency (ms)';
  const { samples, notes } = await read(series(header, '61,40,0.4,120,300,0.2,18'));
  expect(samples).toEqual([
    {
      at: EIGHT,
      cell: 'North',
      dlPct: 40,
      metrics: { controlPct: 61, users: 120, bearers: 300, lossPct: 0.2, delayMs: 18 },
    },
  ]);
  expect(notes.join()).toContain('"CPU load" is left out');
});

describe('code pages', () => {
  const bytes = (text: string) => Buffer.from(text, 'latin1');

  test('GBK is told by its headings', async () => {
    const header = '\xca\xb1\xbc\xe4,\xd0\xa1\xc7\xf8,\xcf\xc2\xd0\xd0PRB\xc0\xfb\xd3\xc3\xc2\xca';
    expect(await read(bytes(`${header}\n${T},\xb1\xb1\xbe\xa9,50`))).toMatchObject({ cells: ['北京'], loads: [50] });
  });

  test('Windows-1252 is found far into a file', async () => {
    const lines = series('cell,dl_pct', ...Array<string>(15_000).fill('A,50'), 'Gr\xe0cia,50');
    expect((await read(bytes(lines.join('\n')))).cells).toEqual(['A', 'Gràcia']);
  });

  test('one short word is asked about', async () => {
    const content = bytes(`${HEADER}\n${T},\xce\xec\xf1\xea,50,5`);
    const { questions } = await survey(content);
    const choice = questions[0]!.choices.find(({ label }) => label.startsWith('Омск'))!;
    expect((await read(content, choice.patch)).cells).toEqual(['Омск']);
  });
});

test.each<[string, Content]>([
  ['the file is empty', ' \n'],
  ['only a header', HEADER],
  ['no load was measured in 1 row', series('dl_pct', 'NULL')],
  ['not a number in 1 row, such as row 2', series('dl_pct', 'busy')],
  ['do not line up with the header', series('dl_pct', '85,5', '80')],
  ['the time cannot be read', ['time,dl_pct', '2026-02-30 08:00,85']],
  ['Row 2: has a quotation mark', series('dl_pct', '"85')],
  ['no cell is named', series('cell,dl_pct', ',85')],
  ['old .xls workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  ['cut short', gzipSync(CLEAN).subarray(0, 30)],
  ['gzipped twice', gzipSync(gzipSync(CLEAN))],
  ['limit of 10,000 columns', `${HEADER}${',x'.repeat(10_000)}\n1,2`],
  ['limit of 1,048,576 characters', `${CLEAN}${'x'.repeat(1_200_000)}`],
  ['limit of 200 times its size', gzipSync(CLEAN + `${' '.repeat(50_000)}\n`.repeat(800))],
  ['limit of 50,000 cells', [HEADER, ...Array.from({ length: 50_001 }, (_, cell) => `${T},c${cell},5,5`)]],
])('refuses, saying "%s"', async (cause, content) => {
  const error: unknown = await survey(content).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect((error as Error).message).toContain(cause);
});
