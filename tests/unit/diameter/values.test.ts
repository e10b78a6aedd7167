import { expect, test } from 'vitest';
import { avp } from '@/server/diameter/codec/avp';
import { AVP } from '@/server/diameter/codec/dictionary';
import { toGxFilter } from '@/server/diameter/values/flow-description';
import { readCellIdentity, writeEcgi } from '@/server/diameter/values/location';
import { AMBR, readArp, readRates, writeArp, writeRates } from '@/server/diameter/values/qos';
import { avpsIn, bytesOf, hex } from '../../support/diameter-bytes';

test('in an ARP 0 means enabled; the M bit is sent clear, and read either way', () => {
  const wire = (flags: string) =>
    hex(`0000040a ${flags} 00003c 000028af
      00000416 ${flags} 000010 000028af 00000002
      00000417 ${flags} 000010 000028af 00000000
      00000418 ${flags} 000010 000028af 00000001`);
  const arp = { level: 2, canPreempt: true, vulnerable: false };
  expect(bytesOf([writeArp(arp)])).toEqual(wire('80'));
  expect([readArp(avpsIn(wire('80'))), readArp(avpsIn(wire('c0')))]).toEqual([arp, arp]);
});

test('an ARP with only its level cannot pre-empt, and can be pre-empted', () => {
  const bytes = bytesOf([avp(AVP.allocationRetentionPriority, [avp(AVP.priorityLevel, 9)])]);
  expect(readArp(avpsIn(bytes))).toEqual({ level: 9, canPreempt: false, vulnerable: true });
});

test('5 Gbit/s goes in the extended AVP, and never wraps', () => {
  const avps = avpsIn(bytesOf(writeRates({ dlKbps: 5_000_000, ulKbps: 64 }, AMBR)));
  expect([avps.get(AVP.apnAggregateMaxBitrateDl), avps.get(AVP.extendedApnAmbrDl)]).toEqual([4294967295, 5_000_000]);
  expect([avps.get(AVP.apnAggregateMaxBitrateUl), avps.get(AVP.extendedApnAmbrUl)]).toEqual([64_000, undefined]);
  expect(readRates(avps, AMBR)).toEqual({ dlKbps: 5_000_000, ulKbps: 64 });
});

test.each([
  ['81 00f110 00019b01', '001-01-0019B01'],
  ['81 130014 f0019b01', '310-410-0019B01'],
  ['82 00f110 0001 00f110 0000019b', '001-01-000019B'],
  ['87 00f110 0123456789', '001-01-123456789'],
  ['80 00f110 0001', undefined],
  ['81 00f110 0001', undefined],
  ['81 a0f110 00019b01', undefined],
])('the location %s is in cell %s', (bytes, cell) => {
  expect(readCellIdentity(hex(bytes))).toBe(cell);
});

test('an ECGI is written with two or three digits of MNC', () => {
  expect(['001-01-0019B01', '310-410-0019B01'].map(writeEcgi)).toEqual(
    ['8100f11000019b01', '8113001400019b01'].map(hex),
  );
});

const isUe = (address: string) => address === '10.45.0.2';

test.each([
  ['permit in 17 from 10.45.0.2 5000 to 192.0.2.1 6000', 2],
  ['permit out 17 from 192.0.2.1 6000 to 10.45.0.2 5000', 1],
  ['permit out 17 from 10.45.0.2 5000 to 192.0.2.1 6000', 2],
  ['PERMIT  out udp from 192.0.2.1 6000 to 10.45.0.2 5000\0', 1],
])('on Gx, "%s" runs from the far end to the UE', (rule, direction) => {
  expect(toGxFilter(rule, isUe)).toEqual({
    description: 'permit out 17 from 192.0.2.1 6000 to 10.45.0.2 5000',
    direction,
  });
});

test.each([
  'permit out ip from nonsense to any',
  'deny out ip from any to any',
  'permit out ip from !192.0.2.1 to any',
  'permit out 17 from any 70000 to any',
  'permit out 6 from any to any established',
  'permit out ip from 192.0.2.0/33 to any',
])('"%s" is refused', (rule) => {
  expect(toGxFilter(rule, isUe)).toBeUndefined();
});
