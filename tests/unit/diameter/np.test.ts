import { describe, expect, test } from 'vitest';
import { AVP } from '@/server/diameter/codec/dictionary';
import { decodeMessage, encodeMessage } from '@/server/diameter/codec/message';
import { Batcher } from '@/server/diameter/np/batcher';
import { readAggregated, writeAggregated } from '@/server/diameter/np/reports';
import { setIdOf, wantsLevel } from '@/server/diameter/np/restriction';

describe('a batch', () => {
  const [A, B] = [
    { name: 'a', maxReports: 3 },
    { name: 'b', maxReports: 3 },
  ];
  function batcherWith(...keys: string[]) {
    const batcher = new Batcher<string>(100);
    keys.forEach((key, index) => batcher.add(key, key, A, index));
    return batcher;
  }

  test('goes when it is full, and the rest wait out their own delay', () => {
    const batcher = batcherWith('1', '2', '3', '4', '5', '6', '7');
    expect(batcher.takeDue(6).map((batch) => batch.join(''))).toEqual(['123', '456']);
    expect([batcher.nextDueAt, batcher.takeDue(105), batcher.takeDue(106)]).toEqual([106, [], [['7']]]);
    expect([batcher.size, batcher.nextDueAt]).toEqual([0, undefined]);
  });

  test('goes at a flush, which does not hurry later reports', () => {
    const batcher = batcherWith('1', '2');
    batcher.flush();
    batcher.add('3', '3', B, 2);
    expect(batcher.takeDue(2)).toEqual([['1', '2']]);
  });

  test('carries a newer report in place of an older, by the older one’s deadline', () => {
    const batcher = batcherWith('1', '2');
    batcher.add('1', 'newer', A, 90);
    batcher.add('2', 'moved', B, 90);
    expect([batcher.takeDue(100), batcher.takeDue(190)]).toEqual([[['newer']], [['moved']]]);
  });

  test('of a busy lane does not hold up another lane', () => {
    const batcher = batcherWith('1', '2', '3', '4', '5', '6');
    batcher.add('7', '7', B, 0);
    expect(batcher.takeDue(100, 2).map((batch) => batch.join(''))).toEqual(['123', '7']);
  });
});

test('an ARR is grouped by level and APN, then by cell, with IMSIs as TS 29.217 packs them', () => {
  const base = { imsi: '001010123456789', apn: 'internet', level: 1, ecgi: '001-01-0019B01' };
  const reports = [
    base,
    { ...base, imsi: '00101012345678' },
    { ...base, ecgi: undefined },
    { ...base, level: 2 },
    { ...base, apn: 'ims' },
  ];
  const header = { flags: 0, command: 0, application: 0, hopByHop: 0, endToEnd: 0 };
  const { avps } = decodeMessage(encodeMessage(header, writeAggregated(reports)));
  const groups = avps.all(AVP.aggregatedRuciReport).map((group) => group.all(AVP.aggregatedCongestionInfo));
  expect(groups.map((cells) => cells.length)).toEqual([2, 1, 1]);
  const first = groups[0]![0]!;
  expect(first.require(AVP.imsiList).toString('hex')).toBe('00010121436587f9' + '00010121436587ff');
  expect(first.require(AVP.congestionLocationId).require(AVP.userLocationInfo).toString('hex')).toBe(
    '8100f11000019b01',
  );
  expect(readAggregated(avps)).toEqual(reports);
});

test('a set is a mask of levels up to 31, and the end of congestion is wanted outside any set', () => {
  const restriction = {
    sets: [
      { id: 1, levels: 0xe },
      { id: 2, levels: 0x80000000 },
    ],
  };
  expect([0, 1, 3, 4, 31].map((level) => setIdOf(restriction, level))).toEqual([undefined, 1, 1, undefined, 2]);
  expect([0, 1, 4].map((level) => wantsLevel(restriction, level))).toEqual([true, true, false]);
});
