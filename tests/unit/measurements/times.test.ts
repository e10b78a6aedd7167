import { expect, test } from 'vitest';
import { reusableMapping } from '@/server/services/schemas/mapping';
import { EIGHT, fileOf, HOUR, read, readFile, survey } from './support';

const table = (...times: string[]) => ['time;dl_pct', ...times.map((time, index) => `${time};${10 + index}`)];
const iso = (times: number[]) => times.map((at) => new Date(at).toISOString().slice(0, 16));

test.each([
  '2026-03-10T02:30:00-05:30',
  '2026-03-10 03:00-05:00',
  '2026-03-10T08:00:00.000Z',
  '2026/3/10 8:00',
  '2026-03-10 09:00 CET',
  '2026-03-10 16:00:00 UTC+8',
  '2026-03-10 08:00 - 08:15',
  '2026-03-10 08.00.00',
  '202603100800',
  '20260310T080000Z',
  '10-Mar-26 08:00',
  'Tue, 10 Mar 2026 08:00:00 GMT',
  'March 10, 2026 8:00 AM',
  '2026年3月10日 8:00',
  String(EIGHT / 1000),
  String(EIGHT),
  `${EIGHT}000`,
  '46091,3333333',
])('%s is eight in the morning', async (time) => {
  expect((await read(table(time))).times).toEqual([EIGHT]);
});

test.each([
  [
    ['2026-03-10 12:00 AM', '2026-03-10 12:00 PM', '2026-03-10 1:30 pm', '2026-03-10 24:00'],
    ['2026-03-10T00:00', '2026-03-10T12:00', '2026-03-10T13:30', '2026-03-11T00:00'],
  ],
  [
    ['03/04/2026 08:00', '13/04/2026 08:00'],
    ['2026-04-03T08:00', '2026-04-13T08:00'],
  ],
  [
    ['03.04.2026 08:00', '03.14.2026 08:00'],
    ['2026-03-04T08:00', '2026-03-14T08:00'],
  ],
  [
    ['03/04/26 23:45', '04/04/26 00:00'],
    ['2026-04-03T23:45', '2026-04-04T00:00'],
  ],
  [
    ['03/04/2026 23:45', '03/05/2026 00:00'],
    ['2026-03-04T23:45', '2026-03-05T00:00'],
  ],
  [['03/03/2026 08:00'], ['2026-03-03T08:00']],
])('the file settles %j', async (times, expected) => {
  expect(iso((await read(table(...times))).times)).toEqual(expected);
});

test.each([[['03/04/2026 08:00', '03/04/2026 09:00']], [['01/02/2026', '01/03/2026']], [['13/04/2026', '04/14/2026']]])(
  'the order of %j is asked',
  async (times) => {
    expect((await survey(table(...times))).questions).toMatchObject([{ flag: '--date-order dmy|mdy' }]);
  },
);

test('an answer settles the order', async () => {
  expect((await read(table('03/10/2026 08:00'), { dateOrder: 'mdy' })).times).toEqual([EIGHT]);
});

test.each([
  ['Date,Time', '2026-03-10,08:00:00'],
  ['Time,Date', '8:00 AM,2026-03-10 00:00:00'],
  ['DATE_ID,HOUR_ID', '20260310,8'],
  ['End Time,Start Time', '2026-03-10 08:15,2026-03-10 08:00'],
  ['Time (UTC+01:00)', '2026-03-10 09:00'],
])('the time is found in %s', async (header, values) => {
  expect((await read([`${header},dl_pct`, `${values},50`])).times).toEqual([EIGHT]);
});

test('times of day need a day, from a person or from the name of the file', async () => {
  const lines = table('23:45', '0:00');
  const expected = ['2026-03-10T23:45', '2026-03-11T00:00'];
  expect((await survey(lines)).questions).toMatchObject([{ field: 'day' }]);
  expect(iso((await read(lines, { day: '2026-03-10' })).times)).toEqual(expected);
  const { times, mapping } = await readFile(fileOf(lines, 'kpi_20260310.csv'));
  expect(iso(times)).toEqual(expected);
  expect((await survey(lines, reusableMapping(mapping))).questions).toMatchObject([{ field: 'day' }]);
});

test('the hour that the end of summer time repeats is two hours, in either direction', async () => {
  const [header, ...rows] = table(...['01:30', '02:30', '02:30', '03:30'].map((time) => `2026-10-25 ${time}`));
  expect((await survey([header!, ...rows])).questions[0]?.flag).toContain('--time-zone');
  for (const ordered of [rows, rows.toReversed()]) {
    const { times, loads } = await read([header!, ...ordered], { timeZone: 'Europe/Madrid' });
    expect(times).toEqual([-0.5, 0.5, 1.5, 2.5].map((hours) => Date.UTC(2026, 9, 25) + hours * HOUR));
    expect(loads).toEqual([10, 11, 12, 13]);
  }
});

test('the hour that summer time skips does not exist', async () => {
  const { times, skips } = await read(table('2026-03-29 01:30', '2026-03-29 02:30', '2026-03-29 03:30'), {
    timeZone: 'Europe/Madrid',
  });
  expect([iso(times), skips]).toEqual([['2026-03-29T00:30', '2026-03-29T01:30'], { badTime: 1 }]);
});
