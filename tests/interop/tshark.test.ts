import { expect, test } from 'vitest';
import { avp } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { decodeHeader, isRequest } from '@/server/diameter/codec/message';
import { writeFeatures } from '@/server/diameter/values/features';
import { AMBR, writeRates } from '@/server/diameter/values/qos';
import { cerFrom, connect, rawPeer, requestFrom, testNode } from '../support/diameter';
import {
  attach,
  call,
  ccr,
  connectedCall,
  hangUp,
  media,
  MEDIA,
  newUe,
  nextPolicy,
  ruleReport,
  startPcrf,
} from '../support/diameter-pcrf';
import { expectCleanInTshark, tsharkComplaints } from '../support/diameter-tshark';

test('tshark decodes every kind of base, Gx and Rx message that we send', async () => {
  const world = await startPcrf();
  const { gateway, af, sent } = world;
  try {
    world.configure({ endSessions: true, sharedArpBy: 'gateway', gcsRange: { from: 1, to: 9 } });
    const cell = await world.addCell();
    const fast = avp(AVP.qosInformation, writeRates({ dlKbps: 5_000_000, ulKbps: 5_000_000 }, AMBR));
    const ue = await attach(gateway, cell, {
      level: 13,
      more: [writeFeatures(1, 0xb), avp(AVP.networkRequestSupport, 1), fast],
    });
    const wishes = [avp(AVP.gcsIdentifier, '7'), avp(AVP.specificAction, 8), writeFeatures(1, 0x13), media(ue)];
    const voice = await connectedCall(world, ue, wishes);
    await ccr(gateway, ue.id, 2, 1, [ruleReport(voice.rule, 0)]);
    await af.inbox(voice.id).next();
    await call(af, ue, [media(ue, { type: MEDIA.video, kbps: 5_000 })]);
    await call(af, newUe());
    await hangUp(af, voice.id);
    await nextPolicy(gateway, ue);
    world.configure({ endSessions: true });
    const video = await connectedCall(world, ue, [media(ue, { type: MEDIA.video })]);
    await world.report(cell, 82);
    await nextPolicy(gateway, ue);
    await world.report(cell, 100);
    await af.inbox(video.id).next();
    await ccr(gateway, ue.id, 3, 2);
    await ccr(gateway, ue.id, 2, 3);
    await ccr(gateway, ue.id, 9, 4);
    await gateway.ask(COMMAND.creditControl, 'incomplete', []);
    await gateway.ask(COMMAND.aa, 'misplaced', []);

    await (await rawPeer(world.address.port)).exchange(cerFrom('stranger.test'));
    await (await rawPeer(world.address.port)).exchange(cerFrom('other.test', []));
    const other = testNode('other.test', { timing: { watchdogMs: 200 } }).serve({
      id: APPLICATION.gx,
      handlerFor: () => undefined,
    });
    other.on('message', (direction, frame) => void (direction === 'out' && sent.push(Buffer.from(frame))));
    await connect(other, world.address.originHost, world.address.port);
    await expect.poll(() => other.peers[0]?.traffic.answersIn).toBeGreaterThan(0);
    await other.stop();
  } finally {
    await world.stop();
  }

  const kinds = sent
    .map(decodeHeader)
    .map((header) => `${header.application} ${header.command} ${isRequest(header) ? 'R' : 'A'}`);
  const base = [257, 280, 282].flatMap((command) => [`0 ${command} R`, `0 ${command} A`]);
  const gx = ['272 A', '258 R'].map((kind) => `16777238 ${kind}`);
  const rx = ['265 A', '275 A', '258 R', '274 R'].map((kind) => `16777236 ${kind}`);
  expect(kinds).toEqual(expect.arrayContaining([...base, ...gx, ...rx]));
  await expectCleanInTshark(sent);
});

test('the check knows Np, and fails on an unknown AVP and on a wrong length', async () => {
  const np = [avp(AVP.congestionLevelValue, 3), avp(AVP.rcafId, 'rcaf.test')];
  const sound = requestFrom('rcaf.test', COMMAND.nonAggregatedReport, np, { application: APPLICATION.np });
  const unknown = requestFrom('pgw.test', COMMAND.deviceWatchdog, [avp({ ...AVP.ratType, code: 59_999 }, 1)]);
  const overlong = requestFrom('pgw.test', COMMAND.deviceWatchdog);
  overlong.writeUInt8(200, 27);
  const complaints = await tsharkComplaints([sound, unknown, overlong]);
  expect(complaints.map((line) => line.split('\t')[0])).toEqual(['2', '3']);
});
