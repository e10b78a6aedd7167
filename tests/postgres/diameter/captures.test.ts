import { existsSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { avp, type AvpList } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { decodeMessage, isRequest, type Message } from '@/server/diameter/codec/message';
import { writeImsi } from '@/server/diameter/values/subscription';
import { writeArp } from '@/server/diameter/values/qos';
import { cerFrom, codeOf, rawPeer, requestFrom } from '../../support/diameter';
import { messagesInCapture, mutations } from '../../support/diameter-bytes';
import {
  APPLICATION_FUNCTION,
  at,
  attach,
  GATEWAY,
  media,
  newUe,
  nextPolicy,
  ruleReport,
  startPcrf,
  type TestPcrf,
} from '../../support/diameter-pcrf';

const DATA = '../shared/data';

let world: TestPcrf;
beforeAll(async () => {
  world = await startPcrf();
});
afterAll(() => world.stop());

/** Sends each as it is, and passes over the requests that come the other way. */
async function replay(requests: Buffer[], cer = cerFrom('other.test')) {
  const peer = await rawPeer(world.address.port);
  const answers = [];
  for (const request of [cer, ...requests]) {
    let message = await peer.exchange(request);
    while (isRequest(message)) message = await peer.inbox.next();
    answers.push(message);
  }
  peer.socket.destroy();
  expect(codeOf(answers[0]!)).toBe(2001);
  return answers.slice(1);
}

function requestsIn(capture: string) {
  const isForUs = ({ application, command }: Message) =>
    application === APPLICATION.gx
      ? command === COMMAND.creditControl
      : application === APPLICATION.rx && [265, 275].includes(command);
  return messagesInCapture(readFileSync(`${DATA}/captures/${capture}.pcapng`))
    .map(decodeMessage)
    .filter((message) => isRequest(message) && isForUs(message));
}

const replayCodes = async (requests: Message[]) => (await replay(requests.map(({ bytes }) => bytes))).map(codeOf);

describe.skipIf(!existsSync(DATA))(`real peers (skipped without ${DATA})`, () => {
  test('an Open5GS attach and IMS registration make signalling bearers in the reported cell', async () => {
    const requests = requestsIn('open5gs_ipsec_reg_gxrx');
    expect(await replayCodes(requests)).toEqual([2001, 2001, 2001, 2001]);
    const ims = await world.session(requests[1]!.avps.require(AVP.sessionId));
    expect(ims).toMatchObject({ ue: '001011234567893', ip: '192.168.101.5', cell: { id: '001-01-000019B' } });
    expect(ims?.bearers.flatMap(({ flows }) => flows.map(({ qci }) => qci))).toEqual([5, 5]);
  });

  test('an Open5GS VoLTE call makes a QCI 1 bearer at each end', async () => {
    const ues = await Promise.all(
      ['192.168.101.2', '192.168.101.3'].map((ip) => attach(world.gateway, undefined, { ue: { ...newUe(), ip } })),
    );
    expect(await replayCodes(requestsIn('open5gs_volte_gxrx'))).toEqual([2001, 2001]);
    for (const ue of ues) expect((await nextPolicy(world.gateway, ue)).installed).toMatchObject([{ qci: 1 }]);
  });

  test('a Magma session opens and ends', async () => {
    const requests = requestsIn('magma_gx_gy_combined_03');
    expect(new Set(await replayCodes(requests))).toEqual(new Set([2001]));
    expect(await world.session(requests[0]!.avps.require(AVP.sessionId))).toBeUndefined();
  });

  test.each(['cer', 'cer-no-host-ip'])('Kamailio is let in with its %s, and its call begins and ends', async (name) => {
    const sample = (file: string) => decodeMessage(readFileSync(`${DATA}/diameter/kamailio/${file}.bin`));
    const [cer, aar, str, strayStr] = [sample(name), sample('aar'), sample('str'), sample('str-after-asr')];
    const listed = [GATEWAY, APPLICATION_FUNCTION, 'other.test', cer.avps.require(AVP.originHost)];
    world.node.setPeers(listed.map((originHost) => ({ originHost })));
    // Or the second time round they would pass for retransmissions.
    for (const { bytes } of [aar, str]) bytes.writeUInt32BE(name.length, 16);
    const ue = await attach(world.gateway, undefined, {
      ue: { ...newUe(), ip: aar.avps.require(AVP.framedIpAddress) },
    });

    expect((await replay([aar.bytes], cer.bytes)).map(codeOf)).toEqual([2001]);
    expect((await nextPolicy(world.gateway, ue)).installed).toMatchObject([{ qci: 1 }]);
    expect((await replay([str.bytes, strayStr.bytes], cer.bytes)).map(codeOf)).toEqual([2001, 5002]);
    expect((await nextPolicy(world.gateway, ue)).removed).toHaveLength(1);
  });
});

test('damaged requests are each answered, and none upsets the server or its database', async () => {
  const cell = await world.addCell();
  const ue = await attach(world.gateway, cell);
  const request = (application: number, command: number, ...avps: AvpList) =>
    requestFrom('other.test', command, avps, { application });
  const ccr = (id: string, type: number) =>
    request(
      APPLICATION.gx,
      COMMAND.creditControl,
      avp(AVP.sessionId, id),
      avp(AVP.ccRequestType, type),
      avp(AVP.ccRequestNumber, 0),
      writeImsi(newUe().imsi),
      at(cell),
      avp(AVP.calledStationId, 'internet'),
      avp(AVP.framedIpv6Prefix, '2001:db8::/64'),
      avp(AVP.defaultEpsBearerQos, [
        avp(AVP.qosClassIdentifier, 9),
        writeArp({ level: 9, canPreempt: false, vulnerable: true }),
      ]),
      ruleReport('constructor', 1),
    );
  const aar = request(
    APPLICATION.rx,
    COMMAND.aa,
    avp(AVP.sessionId, 'call'),
    avp(AVP.framedIpAddress, ue.ip),
    avp(AVP.gcsIdentifier, '12'),
    media(ue),
  );
  const damaged = [aar, ccr('damaged', 1), ccr(ue.id, 2)].flatMap((sound) => [...mutations(sound, 120, 20)]);
  damaged.forEach((bytes, index) => bytes.writeUInt32BE(index, 16));

  const codes = new Set((await replay(damaged)).map(codeOf));
  expect([...codes]).toEqual(expect.arrayContaining([2001, 5004, 5005, 5014]));
  expect([codes.has(3004), codes.has(5012), world.complaints]).toEqual([false, false, []]);
});
