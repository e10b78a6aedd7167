import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseRate, spellRate } from '@/lib/parse-rate';

describe('a rate as people type it', () => {
  test.each([
    ['128.000000 Kbps', 128],
    ['2 Mbps', 2_000],
    ['128', 128],
    ['0', 0],
    [' 1,5 Mbit/s ', 1_500],
    ['150,000', 150_000],
    ['150\u00a0000 kbit/s', 150_000],
    ['1.2G', 1_200_000],
    ['64000 bps', 64],
  ])('%j is %i kbit/s', (text, kbps) => {
    expect(parseRate(text)).toEqual({ kbps });
  });

  test.each(['abc', '', ' ', '-5', '1.2.3', 'Mbps', '12 apples', '0x10', 'Infinity'])('%j is no rate', (text) => {
    expect(parseRate(text)).toEqual({ error: expect.stringContaining('must be a rate') });
  });

  test('is neither rounded nor taken for bytes', () => {
    expect(parseRate('12.2 kbps').error).toContain('whole number');
    expect(parseRate('2 MB/s').error).toContain('bytes');
  });

  test('reads back exactly as it was spelled', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 1e9 }), (kbps) => parseRate(spellRate(kbps)).kbps === kbps),
      { seed: 1, numRuns: 2_000 },
    );
  });
});
