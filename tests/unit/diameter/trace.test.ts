import { expect, test } from 'vitest';
import { avp } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { decodeMessage } from '@/server/diameter/codec/message';
import { leniently } from '@/server/diameter/base/answers';
import { Ring } from '@/server/diameter/trace/ring';
import { summarise } from '@/server/diameter/trace/summary';
import { Trace } from '@/server/diameter/trace/trace';
import { decodeTree } from '@/server/diameter/trace/tree';
import { writeImsi } from '@/server/diameter/values/subscription';
import { requestFrom } from '../../support/diameter';

const gx = (session: string, imsi: string) =>
  requestFrom(
    'pgw',
    COMMAND.creditControl,
    [avp(AVP.sessionId, session), writeImsi(imsi), avp(AVP.framedIpAddress, '10.0.0.1')],
    {
      application: APPLICATION.gx,
    },
  );
const rx = (session: string) =>
  requestFrom('af', COMMAND.aa, [avp(AVP.sessionId, session), avp(AVP.framedIpAddress, '10.0.0.1')], {
    application: APPLICATION.rx,
  });

test('the ring keeps the latest messages whole, within both of its bounds', () => {
  const ring = new Ring({ messages: 8, bytes: 500 });
  const frameOf = (id: number) => Buffer.alloc(20 + ((id * 37) % (id < 100 ? 20 : 200)), id);
  for (let id = 1; id <= 250; id += 1) {
    ring.add(id, 'in', frameOf(id), 'pgw');
    const kept = Array.from({ length: id }, (_, index) => ring.get(index + 1) ?? []).flat();
    expect(kept.at(-1)?.id).toBe(id);
    if (id < 100) expect(kept).toHaveLength(Math.min(id, 8));
    expect(kept.every((each) => each.bytes.equals(frameOf(each.id)))).toBe(true);
  }
});

test('a call belongs to whoever held the address at the time', async () => {
  const trace = new Trace(() => undefined);
  for (const frame of [gx('a', '001010000000001'), rx('x'), gx('b', '001010000000002'), rx('y'), rx('x')])
    trace.record('in', frame, 'peer');
  const idsOf = async (ue: string) => (await trace.find({ ue })).map(({ id }) => id);
  expect([await idsOf('001010000000001'), await idsOf('001010000000002')]).toEqual([
    [1, 2, 5],
    [3, 4],
  ]);
});

test('rates count whole seconds of the last minute', () => {
  const trace = new Trace(() => undefined);
  for (const at of [39_999, 40_000, 99_000, 99_999, 100_000]) trace.record('in', rx('x'), 'peer', at);
  const busy = trace.tally.lastMinute(100_500).filter(({ Rx }) => Rx > 0);
  expect(busy).toMatchObject([
    { at: 40_000, Rx: 1 },
    { at: 99_000, Rx: 2 },
  ]);
});

test('a message with any one octet spoilt is still listed and opened', async () => {
  const trace = new Trace(() => undefined);
  const sound = gx('a', '001010000000001');
  for (let offset = 4; offset < sound.length; offset += 1)
    for (const value of [0, 0x0c, 0xff]) trace.record('in', Buffer.from(sound).fill(value, offset, offset + 1), 'peer');
  const captured = (await trace.find({})).map(({ id }) => trace.ring.get(id)!);
  expect(captured).toHaveLength(3 * (sound.length - 4));
  expect(captured.map((each) => summarise(each).gist)).toContain('Malformed');
  const trees = captured.map(({ bytes }) => leniently(() => decodeTree(decodeMessage(bytes).avps, false)));
  expect(JSON.stringify(trees)).not.toMatch(/0010100000|3030313031/);
});
