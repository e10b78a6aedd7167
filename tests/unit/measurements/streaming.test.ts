import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mappingFromFlags } from '@/server/cli/import-flags';
import { RowSplitter } from '@/server/files/rows';
import { Decoder } from '@/server/files/text';
import { surveyFile } from '@/server/measurements';
import { Sorter } from '@/server/measurements/reading/sorter';
import { EIGHT, fileOf } from './support';

test('readings come back in order, however often they spill to disk', async () => {
  const keys = fc.array(fc.tuple(fc.nat(9), fc.nat(3)), { maxLength: 60, size: 'max' });
  const property = fc.asyncProperty(keys, fc.integer({ min: 1, max: 20 }), async (pairs, runLength) => {
    const readings = pairs.map((pair, row) => [...pair, row]);
    const sorter = new Sorter(3, runLength);
    for (const reading of readings) if (sorter.add(Float64Array.from(reading))) await sorter.spill();
    const sorted: number[] = [];
    for await (const batch of sorter.sorted()) sorted.push(...batch);
    await sorter.close();
    expect(sorted).toEqual(readings.toSorted((a, b) => a[0]! - b[0]! || a[1]! - b[1]!).flat());
  });
  await fc.assert(property, { numRuns: 30 });
});

test('rows are the same wherever the file is cut into pieces', () => {
  const bytes = Buffer.from('a,"b ""1"",\r\n2"\r\nGràcia,東京\r\n');
  for (let cut = 1; cut < bytes.length; cut += 1) {
    const [decoder, splitter] = [new Decoder(), new RowSplitter(',')];
    const rows = [bytes.subarray(0, cut), bytes.subarray(cut)].flatMap((piece, index) =>
      splitter.split(decoder.decode(piece, index === 1), index === 1),
    );
    expect(rows.map(({ cells }) => cells)).toEqual([
      ['a', 'b "1",\n2'],
      ['Gràcia', '東京'],
    ]);
  }
});

test('a survey reports its progress, and can be cancelled', async () => {
  const file = fileOf(['time,dl_pct', ...Array.from({ length: 20_000 }, (_, row) => `${EIGHT + 1_000 * row},50`)]);
  const shares: number[] = [];
  await surveyFile(file, {}, { onProgress: (share) => shares.push(share) });
  expect(new Set(shares).size).toBeGreaterThan(5);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);

  const cancel = new AbortController();
  const cancelled = surveyFile(file, {}, { signal: cancel.signal, onProgress: () => cancel.abort() });
  await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
});

test('flags become a mapping', () => {
  const map = ['timestamp=When', 'cell=Site', 'cell=Carrier', 'dl_used=A', 'dlAvail=B', 'uplink=none', 'cpu=C=1'];
  expect(mappingFromFlags({ map, timeZone: '+05:30' })).toEqual({
    ...{ time: 'When', cell: ['Site', 'Carrier'], timeZone: '+05:30', metrics: { cpuPct: { columns: ['C=1'] } } },
    ...{ dl: { columns: ['A'], unit: 'count', total: 'B' }, ul: { columns: [] } },
  });
  expect(mappingFromFlags({ map: ['dlPct=A'], totalPrbs: '50' }).dl).toEqual({
    columns: ['A'],
    unit: 'count',
    total: 50,
  });
  expect(() => mappingFromFlags({ map: ['speed=A'] })).toThrow('"speed" is not one of time, date');
  expect(() => mappingFromFlags({ timeZone: 'Mars' })).toThrow('timeZone: must be a time zone');
});
