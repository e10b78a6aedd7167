import { expect, test } from 'vitest';
import { decodeTft, encodeTft, operationsFor } from '@/server/filters';

const octets = (hex: string) => Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex'));
const many = (length: number, components) =>
  Array.from({ length }, (_, id) => ({ id, precedence: id, direction: 'both' as const, components }));

test.each([
  [
    '21 30 0A 0E 10 C0 00 02 0A FF FF FF FF 30 11 50 13 8C',
    {
      operation: 'create',
      filters: [
        {
          id: 0,
          direction: 'both',
          precedence: 10,
          components: { remoteAddress: '192.0.2.10', protocol: 17, remotePort: 5004 },
        },
      ],
    },
  ],
  ['A2 03 0F', { operation: 'deleteFilters', ids: [3, 15] }],
  ['40', { operation: 'delete' }],
])('%s is written and read', (hex, operation) => {
  expect(encodeTft(operation)).toEqual(octets(hex));
  expect(decodeTft(octets(hex))).toEqual(operation);
});

test('a filter from before Release 7, an IPv6 mask and a parameter list are read', () => {
  const address = `20010DB8${'00'.repeat(12)} FFFFFFFF${'00'.repeat(12)}`;
  expect(decodeTft(octets(`31 02 07 21 20 ${address} 03 01 02`))).toEqual({
    operation: 'create',
    filters: [{ id: 2, direction: 'downlink', precedence: 7, components: { remoteAddress: '2001:db8::/32' } }],
  });
});

test.each([
  ['', /cut off in its first octet/],
  ['E0', /reserved/],
  ['20', /must not be empty/],
  ['41', /takes none/],
  ['21 30 0A 02 50 13', /cut off in the remote port of filter 0/],
  ['21 30 0A 00', /at least one component/],
  ['21 30 0A 01 01', /unknown type 0x1/],
  ['21 30 0A 08 50 00 01 51 00 01 00 02', /more than one remote port/],
  ['21 30 0A 09 10 0A 00 00 00 FF 00 FF 00', /has gaps/],
  ['22 30 0A 02 30 11 30 0B 02 30 06', /an id of their own/],
  ['22 30 0A 02 30 11 31 0A 02 30 06', /a precedence of their own/],
  ['21 30 0A 02 30 11 00', /1 octet after its last filter/],
])('"%s" is refused', (hex, message) => {
  expect(() => decodeTft(octets(hex))).toThrow(message);
});

test('one operation holds 15 filters and 255 octets, and a larger template takes several', () => {
  const small = many(16, { protocol: 17 });
  // Three octets of head, and 18 for each address.
  const large = many(7, { remoteAddress: '2001:db8::1', localAddress: '2001:db8::2' });
  expect(() => encodeTft({ operation: 'create', filters: small })).toThrow(/at most 15 in one operation/);
  expect(() => encodeTft({ operation: 'create', filters: large })).toThrow(/take 274 octets/);
  for (const [filters, first] of [
    [small, 15],
    [large, 6],
  ] as const)
    expect(operationsFor(filters)).toEqual([
      { operation: 'create', filters: filters.slice(0, first) },
      { operation: 'addFilters', filters: filters.slice(first) },
    ]);
});
