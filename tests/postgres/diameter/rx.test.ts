import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { avp, type AvpList } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { writeFeatures } from '@/server/diameter/values/features';
import { writeImsi } from '@/server/diameter/values/subscription';
import { scriptedPeer } from '../../support/diameter';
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
  type TestPcrf,
  type TestUe,
} from '../../support/diameter-pcrf';

let world: TestPcrf;
let cell: string;
beforeAll(async () => {
  world = await startPcrf();
  cell = await world.addCell({ gbrDlKbps: 9_000, gbrUlKbps: 9_000 });
});
afterEach(() => {
  world.configure();
  expect(world.complaints).toEqual([]);
});
afterAll(() => world.stop());

const MCPTT = avp(AVP.mcpttIdentifier, 'mcpttp');
const dedicated = async ({ id }: TestUe) => (await world.session(id))?.bearers.slice(1);
const update = (id: string, avps: AvpList) => world.af.ask(COMMAND.aa, id, [avp(AVP.rxRequestType, 1), ...avps]);
const voiceAndVideo = (ue: TestUe) => [media(ue), media(ue, { number: 2, type: MEDIA.video, port: 5_002 })];

test('an identifier that is cut short in the middle of an emoji is still stored', async () => {
  const ue = await attach(world.gateway, cell);
  const named = avp(AVP.afApplicationIdentifier, `a${'😀'.repeat(200)}`);
  expect((await call(world.af, ue, [named, media(ue)])).answer.code).toBe(2001);
});

describe('binding', () => {
  test('a call becomes a rule with the filter turned round, whatever else its request carries', async () => {
    const ue = await attach(world.gateway, cell);
    const { policy } = await connectedCall(world, ue, [
      ...[
        AVP.sessionTimeout,
        AVP.authGracePeriod,
        AVP.authSessionState,
        AVP.authorizationLifetime,
        AVP.reservationPriority,
        AVP.rxRequestType,
      ].map((kind) => avp(kind, 0)),
      avp(AVP.vendorSpecificApplicationId, [avp(AVP.vendorId, 10_415), avp(AVP.authApplicationId, APPLICATION.rx)]),
      writeFeatures(1, 0x13),
      media(ue, { more: [avp(AVP.codecData, 'uplink\noffer\nm=audio 5000 RTP/AVP 0\0')] }),
    ]);
    const filters = [[`permit out 17 from 192.0.2.1 6000 to ${ue.ip} 5000`, 2]];
    expect(policy.installed).toMatchObject([{ qci: 1, level: 8, gbrKbps: 40, filters }]);
  });

  test('an IPv6 address is bound by prefix', async () => {
    await attach(world.gateway, cell, { more: [avp(AVP.framedIpv6Prefix, '2001:db8:1:2::/64')] });
    const codeFor = async (ip: string) =>
      (await world.af.ask(COMMAND.aa, ip, [avp(AVP.framedIpv6Prefix, `${ip}/128`)])).code;
    expect([await codeFor('2001:db8:1:2::99'), await codeFor('2001:db8:1:3::99')]).toEqual([2001, 5065]);
  });

  test('where two APNs give out one address, the IMSI decides', async () => {
    const ue = await attach(world.gateway, cell);
    const twin = await attach(world.gateway, cell, {
      ue: { ...newUe(), ip: ue.ip },
      more: [avp(AVP.calledStationId, 'ims')],
    });
    await connectedCall(world, ue, [writeImsi(ue.imsi), media(ue)]);
    expect(await dedicated(twin)).toEqual([]);
  });
});

describe('the media table', () => {
  test.each([
    ['push-to-talk', [MCPTT], 65, 5],
    ['urgent push-to-talk', [MCPTT, avp(AVP.reservationPriority, 15)], 65, 1],
    ['a priority call', [avp(AVP.mpsIdentifier, 'ets')], 1, 3],
    ['an emergency call', [avp(AVP.serviceUrn, 'sos.fire')], 1, 1],
  ])('as shipped, maps %s', async (_name, traits, qci, level) => {
    const ue = await attach(world.gateway, cell);
    expect((await connectedCall(world, ue, [...traits, media(ue)])).policy.installed).toMatchObject([{ qci, level }]);
  });

  test('once edited, maps an application and refuses what no row covers', async () => {
    world.configure({ media: [{ application: 'Drone', qci: 3, arp: { level: 6 }, service: 'Drone control' }] });
    const ue = await attach(world.gateway, cell);
    const { policy } = await connectedCall(world, ue, [avp(AVP.afApplicationIdentifier, 'drone'), media(ue)]);
    expect(policy.installed).toMatchObject([{ qci: 3, level: 6 }]);
    expect((await call(world.af, ue)).answer.code).toBe(5063);
  });
});

describe('sharing', () => {
  const gcsRange = { from: 100, to: 199 };

  /** Ordinary video at ARP 10, then push-to-talk at ARP 5. */
  async function groupCall(gcs: string) {
    const ue = await attach(world.gateway, cell);
    const video = await connectedCall(world, ue, [avp(AVP.gcsIdentifier, gcs), media(ue, { type: MEDIA.video })]);
    const talk = await connectedCall(world, ue, [avp(AVP.gcsIdentifier, gcs), MCPTT, media(ue, { port: 5_002 })]);
    return { ue, video, talk };
  }

  test('a GCS group and the default bearer rise in one RAR, and fall back in one', async () => {
    world.configure({ gcsRange });
    const { ue, video, talk } = await groupCall('150');
    expect(talk.policy).toMatchObject({
      installed: [
        { qci: 2, level: 5 },
        { qci: 65, level: 5 },
      ],
      defaultLevel: 5,
    });
    await hangUp(world.af, talk.id);
    const { removed, installed, defaultLevel } = await nextPolicy(world.gateway, ue);
    expect([removed.length, defaultLevel]).toEqual([1, 9]);
    expect(installed).toMatchObject([{ name: video.rule, level: 10 }]);
  });

  test('an identifier outside the range shares nothing', async () => {
    world.configure({ gcsRange });
    expect((await groupCall('200')).talk.policy).toMatchObject({ installed: [{ qci: 65 }], defaultLevel: undefined });
  });

  test('left to the gateway, each rule has its own ARP and names its group', async () => {
    world.configure({ gcsRange, sharedArpBy: 'gateway' });
    const { video, talk } = await groupCall('150');
    expect(video.policy.installed).toMatchObject([{ level: 10, gcs: '150' }]);
    expect(talk.policy).toMatchObject({ installed: [{ level: 5, gcs: '150' }], defaultLevel: undefined });
  });

  test('the standard indicator joins flows of one QCI only', async () => {
    const ue = await attach(world.gateway, cell);
    const more = [avp(AVP.prioritySharingIndicator, 0)];
    await connectedCall(world, ue, [media(ue, { more }), media(ue, { number: 2, type: MEDIA.video, more })]);
    const { policy } = await connectedCall(world, ue, [avp(AVP.mpsIdentifier, 'ets'), media(ue, { more })]);
    expect(policy.installed).toMatchObject([
      { qci: 1, level: 3 },
      { qci: 1, level: 3 },
    ]);
  });
});

describe('updates and endings', () => {
  test('two like calls have their own rules on one bearer, and ending one leaves the other', async () => {
    const ue = await attach(world.gateway, cell);
    const [first, second] = [
      await connectedCall(world, ue),
      await connectedCall(world, ue, [media(ue, { port: 5_002 })]),
    ];
    expect(await dedicated(ue)).toMatchObject([{ dlKbps: 80 }]);
    await hangUp(world.af, first.id);
    expect(await nextPolicy(world.gateway, ue)).toMatchObject({ removed: [first.rule], installed: [] });
    expect(await dedicated(ue)).toMatchObject([{ dlKbps: 40, flows: [{ id: second.rule }] }]);
    expect((await hangUp(world.af, first.id)).code).toBe(5002);
  });

  test('an update changes only what it gives', async () => {
    const ue = await attach(world.gateway, cell);
    const { id, policy } = await connectedCall(world, ue, voiceAndVideo(ue));
    const [voice, video] = policy.installed;
    const component = (number: number, change: AvpList) =>
      avp(AVP.mediaComponentDescription, [avp(AVP.mediaComponentNumber, number), ...change]);
    await update(id, [
      component(1, [avp(AVP.maxRequestedBandwidthDl, 64_000)]),
      component(2, [avp(AVP.flowStatus, 4)]),
    ]);
    expect(await nextPolicy(world.gateway, ue)).toMatchObject({
      installed: [{ ...voice, gbrKbps: 64 }],
      removed: [video?.name],
    });
  });

  test('an STR on the heels of its AAR leaves no bearer', async () => {
    const ue = await attach(world.gateway, cell);
    const [{ answer }, { code }] = await Promise.all([
      call(world.af, ue, undefined, 'hasty'),
      hangUp(world.af, 'hasty'),
    ]);
    expect([answer.code, code, await dedicated(ue)]).toEqual([2001, 2001, []]);
  });

  test('an application hears of allocation and of a partial loss by RAR, and of a total loss by ASR', async () => {
    const ue = await attach(world.gateway, cell);
    const { id, policy } = await connectedCall(world, ue, [
      avp(AVP.specificAction, 4),
      avp(AVP.specificAction, 8),
      ...voiceAndVideo(ue),
    ]);
    const noticeAfter = async (number: number, rule: number, status: number) => {
      await ccr(world.gateway, ue.id, 2, number, [ruleReport(policy.installed[rule]!.name, status)]);
      const { command, avps } = await world.af.inbox(id).next();
      return [
        command,
        avps.get(AVP.specificAction) ?? avps.get(AVP.abortCause),
        avps.get(AVP.flows)?.get(AVP.mediaComponentNumber),
      ];
    };
    await expect.poll(() => world.statuses(ue.id)).toEqual(['CONFIRMED']);
    expect(await noticeAfter(1, 0, 0)).toEqual([258, 8, 1]);
    expect(await noticeAfter(2, 1, 1)).toEqual([258, 4, 2]);
    expect(await noticeAfter(3, 0, 1)).toEqual([274, 0, undefined]);
    expect([await dedicated(ue), world.pcrf.registry.idOfCall(id)]).toEqual([[], undefined]);
    expect((await hangUp(world.af, id)).code).toBe(2001);
  });

  test('the end of the session aborts its calls, and their STR is still welcome', async () => {
    const ue = await attach(world.gateway, cell);
    const { id } = await connectedCall(world, ue);
    await ccr(world.gateway, ue.id, 3, 1);
    expect((await world.af.inbox(id).next()).command).toBe(274);
    expect((await hangUp(world.af, id)).code).toBe(2001);
  });

  test('a rule that the gateway refuses aborts its call for want of resources', async () => {
    const ue = await attach(world.gateway, cell);
    world.gateway.reactions.set(ue.id, () => ({ outcome: { experimental: 5142 } }));
    const { id } = await call(world.af, ue);
    expect((await world.af.inbox(id).next()).avps.get(AVP.abortCause)).toBe(2);
    expect(await dedicated(ue)).toEqual([]);
  });

  test('an application that restarts loses its calls', async () => {
    const ue = await attach(world.gateway, cell);
    const af = await scriptedPeer('other.test', APPLICATION.rx, world.address, 1);
    const { rule } = await connectedCall({ ...world, af }, ue);
    await af.node.stop();
    await (await scriptedPeer('other.test', APPLICATION.rx, world.address, 2)).node.stop();
    expect((await nextPolicy(world.gateway, ue)).removed).toEqual([rule]);
  });

  test('push-to-talk pre-empts another UE’s video, whose rule is removed and whose call is aborted', async () => {
    const small = await world.addCell();
    const [viewer, medic] = [await attach(world.gateway, small), await attach(world.gateway, small)];
    const video = await connectedCall(world, viewer, [media(viewer, { type: MEDIA.video, kbps: 1_000 })]);
    await connectedCall(world, medic, [MCPTT, media(medic)]);
    expect((await nextPolicy(world.gateway, viewer)).removed).toEqual([video.rule]);
    expect((await world.af.inbox(video.id).next()).command).toBe(274);
  });
});

describe('refusals', () => {
  test('a full cell gives 4261 with a time to try again, and admits no part of the request', async () => {
    const ue = await attach(world.gateway, await world.addCell());
    const { answer } = await call(world.af, ue, [media(ue), media(ue, { number: 2, type: MEDIA.video, kbps: 1_000 })]);
    expect([answer.avps.has(AVP.resultCode), answer.code, answer.avps.get(AVP.retryInterval)]).toEqual([
      false,
      4261,
      30,
    ]);
    expect([await dedicated(ue), await world.statuses(ue.id)]).toEqual([[], []]);
  });

  test('a refused update leaves the call as it was', async () => {
    const ue = await attach(world.gateway, await world.addCell());
    const { id, rule } = await connectedCall(world, ue);
    expect((await update(id, [media(ue, { kbps: 2_000 })])).code).toBe(4261);
    expect(await dedicated(ue)).toMatchObject([{ dlKbps: 40, flows: [{ id: rule }] }]);
  });

  test('no session, no such call and a bad filter each have their code', async () => {
    const ue = await attach(world.gateway, cell);
    expect((await call(world.af, newUe())).answer.code).toBe(5065);
    expect((await update('never begun', [])).code).toBe(5002);
    expect((await call(world.af, ue, [media({ ...ue, ip: 'nonsense' })])).answer.code).toBe(5062);
  });
});
