import fc from 'fast-check';
import ipaddr from 'ipaddr.js';
import { expect, test } from 'vitest';
import { ipMatcher } from '@/server/services/network/ip-matcher';

const parts = (length: number, ...values: number[]) =>
  fc.array(fc.constantFrom(...values), { minLength: length, maxLength: length });
const v4 = parts(4, 10, 11, 255).map((octets) => octets.join('.'));
const v6 = fc
  .tuple(parts(8, 0, 0, 0x2001, 0x20ab), fc.constantFrom('toString', 'toFixedLengthString'))
  .map(([groups, spelling]) => new ipaddr.IPv6(groups)[spelling]());
const prefix = (address, most: number) => fc.tuple(address, fc.nat(most)).map((both) => both.join('/'));
const parsed = (ip: string) => ipaddr.parseCIDR(ip.includes('/') ? ip : `${ip}/${ip.includes(':') ? 128 : 32}`);

test('an address matches just where parsing both in full shows an overlap', () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.oneof(prefix(v4, 32), v6, prefix(v6, 64)), fc.oneof(v4, v6, prefix(v6, 128)), (text, ip) => {
      const [[wanted, wantedBits], [address, bits]] = [parsed(text), parsed(ip)];
      const overlaps = wanted.kind() === address.kind() && address.match(wanted, Math.min(bits, wantedBits));
      outcomes.add(`${address.kind()} ${overlaps}`);
      expect(ipMatcher(text)(ip)).toBe(overlaps);
    }),
    { seed: 1, numRuns: 1_500 },
  );
  expect(outcomes.size).toBe(4);
});
