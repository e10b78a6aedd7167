import { describe, expect, test } from 'vitest';
import { avp, type AvpKind } from '@/server/diameter/codec/avp';
import { Avps } from '@/server/diameter/codec/avps';
import { AVP } from '@/server/diameter/codec/dictionary';
import { DiameterError } from '@/server/diameter/codec/errors';
import { Framer, FramingError } from '@/server/diameter/codec/framer';
import { decodeMessage, encodeMessage } from '@/server/diameter/codec/message';
import { avpsIn, bytesOf, hex, mutations } from '../../support/diameter-bytes';

const HEADER = { flags: 0xc0, command: 272, application: 16777238, hopByHop: 1, endToEnd: 0xfffffffe };
/** Laid out from RFC 6733 sections 3 and 4. */
const CCR = hex(`
  01 000058 c0 000110 01000016 00000001 fffffffe
  00000107 40 00000d 733b313b32 000000
  000001a0 40 00000c 00000001
  00000419 80 00001c 000028af
    00000404 c0 000010 000028af 00000009
  00000008 40 00000c 0a2d0002`);

test('a message is written and read as the standard lays it out', () => {
  const avps = [
    avp(AVP.sessionId, 's;1;2'),
    avp(AVP.ccRequestType, 1),
    undefined,
    avp(AVP.defaultEpsBearerQos, [avp(AVP.qosClassIdentifier, 9)]),
    avp(AVP.framedIpAddress, '10.45.0.2'),
  ];
  expect(encodeMessage(HEADER, avps)).toEqual(CCR);
  const message = decodeMessage(CCR);
  expect(message).toMatchObject(HEADER);
  expect(message.avps.get(AVP.sessionId)).toBe('s;1;2');
  expect(message.avps.get(AVP.defaultEpsBearerQos)?.get(AVP.qosClassIdentifier)).toBe(9);
});

test.each<[AvpKind<string, string>, string, string]>([
  [AVP.hostIpAddress, '127.0.0.1', '00000101 40 00000e 0001 7f000001 0000'],
  [AVP.hostIpAddress, '::1', '00000101 40 00001a 0002 00000000000000000000000000000001 0000'],
  [AVP.framedIpv6Prefix, '2001:db8::/64', '00000061 40 00001a 0040 20010db8000000000000000000000000 0000'],
  [AVP.calledStationId, 'né', '0000001e 40 00000b 6ec3a9 00'],
])('value %# is written and read', (kind, value, bytes) => {
  expect(bytesOf([avp(kind, value)])).toEqual(hex(bytes));
  expect(avpsIn(hex(bytes)).get(kind)).toBe(value);
});

test('a shortened prefix, and an address with a family before it, are read', () => {
  expect(avpsIn(hex('00000061 40 00000e 0020 20010db8 0000')).get(AVP.framedIpv6Prefix)).toBe('2001:db8::/32');
  expect(avpsIn(hex('00000008 40 00000e 0001 0a2d0002 0000')).get(AVP.framedIpAddress)).toBe('10.45.0.2');
});

test.each([
  ['a length past the end', '00000107 40 000020 61626364', 5014],
  ['a length shorter than the header', '00000107 40 000004', 5014],
  ['a short integer', '000001a0 40 00000a 0001 0000', 5014],
  ['text that is not UTF-8', '00000107 40 00000a c328 0000', 5004],
  ['a missing AVP', '', 5005],
])('%s has its result code', (_name, bytes, outcome) => {
  expect(() => [avpsIn(hex(bytes)).get(AVP.ccRequestType), avpsIn(hex(bytes)).require(AVP.sessionId)]).toThrow(
    expect.objectContaining({ outcome }),
  );
});

describe('the framer', () => {
  test('finds the same messages in pieces of any size', () => {
    const stream = Buffer.concat([CCR, CCR, CCR]);
    for (let size = 1; size <= stream.length; size += 1) {
      const [framer, frames] = [new Framer(), [] as string[]];
      for (let from = 0; from < stream.length; from += size)
        framer.push(stream.subarray(from, from + size), (frame) => frames.push(frame.toString('hex')));
      expect(frames).toEqual(Array(3).fill(CCR.toString('hex')));
    }
  });

  test.each(['02000014', '01000010', '01000015', '01100004'])('refuses %s at once', (start) => {
    expect(() => new Framer().push(hex(start), () => undefined)).toThrow(FramingError);
  });
});

test('damaged messages are read or refused, and never cause any other error', () => {
  const kinds = new Map(Object.values<AvpKind<unknown, unknown>>(AVP).map((kind) => [kind.code, kind]));
  const readAll = (avps: Avps) => {
    for (const { code } of avps.raw())
      for (const value of avps.all(kinds.get(code) ?? AVP.sessionId)) if (value instanceof Avps) readAll(value);
  };
  const rich = encodeMessage(HEADER, [
    avp(AVP.hostIpAddress, '::1'),
    avp(AVP.framedIpv6Prefix, '2001:db8::/64'),
    ...decodeMessage(CCR).avps.copy(() => true),
  ]);
  const endings = new Set<unknown>();
  for (const bytes of mutations(rich, 10_000, 0)) {
    try {
      new Framer().push(bytes, (frame) => readAll(decodeMessage(frame).avps));
      endings.add('read');
    } catch (error) {
      endings.add((error as Error).constructor);
    }
  }
  expect(endings).toEqual(new Set(['read', DiameterError, FramingError]));
});
