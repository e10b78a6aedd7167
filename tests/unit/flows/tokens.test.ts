import { createHmac } from 'node:crypto';
import { expect, test } from 'vitest';
import { down, imsi, up, world } from './fixture';

function calling() {
  const town = world();
  town.connect();
  const tokens = town.ask('v', 'Video call').tokens!;
  const verdictOn = (token: string, more = {}) => town.packet({ token, ...more }).packet?.token;
  return { ...town, tokens, verdictOn };
}

test('a valid token classifies without filters, ahead of a label', () => {
  const { packet, tokens, ask } = calling();
  ask('s', 'Streaming');
  for (const direction of ['uplink', 'downlink'] as const) {
    const result = packet({ direction, token: tokens[direction], qfi: 4 });
    expect(result).toMatchObject({ bearer: `${imsi(1)}/6`, packet: { by: 'TOKEN', flow: 'v', token: 'VALID' } });
  }
});

test('it ends in an HMAC-SHA-256 of all the rest', () => {
  const { tokens, plane } = calling();
  const end = tokens.uplink.lastIndexOf('.');
  const mac = createHmac('sha256', plane.core.keys[0]!.secret).update(tokens.uplink.slice(0, end)).digest('base64url');
  expect(tokens.uplink.slice(end + 1)).toBe(mac.slice(0, 22));
});

test('a change to any character is a forgery, and is rejected though the map would take the packet', () => {
  const { tokens, packet } = calling();
  const altered = [...tokens.uplink].map((was, at, all) => all.with(at, was === '7' ? '8' : '7').join(''));
  for (const token of [...altered, 'nonsense', `${tokens.uplink}A`, tokens.uplink.slice(0, -1)]) {
    const result = packet({ ...up('192.0.2.200', 3_478), token });
    expect([result.bearer, result.packet?.fate, result.packet?.token]).toEqual([undefined, 'REJECTED', 'FORGED']);
  }
});

test('it is foreign in another direction or session, and to a later flow of the same id', () => {
  const { tokens, verdictOn, connect, ask, run } = calling();
  connect(2);
  ask('w', 'Video call', { session: 's2' });
  expect([verdictOn(tokens.downlink), verdictOn(tokens.uplink, { session: 's2' })]).toEqual(['FOREIGN', 'FOREIGN']);
  run({ op: 'release', flow: 'v' });
  ask('v', 'Video call');
  expect(verdictOn(tokens.uplink)).toBe('FOREIGN');
});

test('it expires, and can be renewed', () => {
  const { tokens, verdictOn, wait, run } = calling();
  wait(3_599);
  expect(verdictOn(tokens.uplink)).toBe('VALID');
  wait(1);
  const renewed = run({ op: 'renewTokens', flow: 'v' }).tokens!;
  expect([verdictOn(tokens.uplink), verdictOn(renewed.uplink)]).toEqual(['EXPIRED', 'VALID']);
});

test('it outlives one rotation but not two, nor one that revokes', () => {
  const { tokens, verdictOn, run } = calling();
  run({ op: 'rotateKey' });
  const second = run({ op: 'renewTokens', flow: 'v' }).tokens!;
  expect(verdictOn(tokens.uplink)).toBe('VALID');
  run({ op: 'rotateKey' });
  expect([verdictOn(tokens.uplink), verdictOn(second.uplink)]).toEqual(['RETIRED_KEY', 'VALID']);
  const third = run({ op: 'renewTokens', flow: 'v' }).tokens!;
  run({ op: 'rotateKey', revoke: true });
  expect(verdictOn(third.uplink)).toBe('RETIRED_KEY');
});

test('every way issues them', () => {
  const { connect, ask, packet } = world();
  for (const n of [2, 3, 4, 5]) connect(n);
  const results = [
    connect(1, { policy: 'Video call' }),
    ask('a', 'Video call', { session: 's2' }),
    ask('u', 'Video call', { session: 's3', by: 'UE' }),
    packet({ session: 's4', qfi: 2 }),
    [1, 2, 3].map(() => packet({ session: 's5', ...up('192.0.2.200', 3_478) }))[2]!,
  ];
  const verdicts = results.map(
    ({ tokens }, index) => packet({ session: `s${index + 1}`, token: tokens?.uplink }).packet?.token,
  );
  expect(verdicts).toEqual(Array(5).fill('VALID'));
});

test('a reflective downlink is shut, however classified, until a valid uplink token is seen', () => {
  const { connect, ask, packet } = world();
  connect();
  const tokens = ask('t', 'Telemetry').tokens!;
  const downlinks = [
    { direction: 'downlink', token: tokens.downlink },
    { direction: 'downlink', qfi: 5 },
    down('192.0.2.200', 5_684),
  ];
  const fates = () => downlinks.map((each) => packet(each).packet?.fate);
  packet({ token: 'forged' });
  packet({ qfi: 5 });
  expect(fates()).toEqual(['SHUT', 'SHUT', 'SHUT']);
  packet({ token: tokens.uplink });
  expect(fates()).toEqual(['CARRIED', 'CARRIED', 'CARRIED']);
});
