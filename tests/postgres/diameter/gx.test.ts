import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { avp } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { decodeHeader, FLAG } from '@/server/diameter/codec/message';
import { writeFeatures } from '@/server/diameter/values/features';
import { AMBR, writeRates } from '@/server/diameter/values/qos';
import { writeImsi } from '@/server/diameter/values/subscription';
import { HEADROOM_ITSELF } from '@/server/services/access';
import { deleteCell } from '@/server/services/cells';
import { ACCEPT, heldAnswer, scriptedPeer, SILENCE } from '../../support/diameter';
import {
  at,
  attach,
  call,
  ccr,
  connectedCall,
  hangUp,
  media,
  MEDIA,
  newUe,
  nextPolicy,
  policyIn,
  ruleReport,
  startPcrf,
  type TestPcrf,
  type TestUe,
} from '../../support/diameter-pcrf';
import { query } from '../../support/postgres';

const SUBSCRIBED = { dlKbps: 50_000, ulKbps: 20_000 };
/** The shipped policy's first level throttles to this from 80%; its second drops from 88%. */
const THROTTLED = { dlKbps: 256, ulKbps: 256 };

let world: TestPcrf;
beforeAll(async () => {
  world = await startPcrf();
});
afterEach(() => world.configure());
afterAll(() => world.stop());

const capOf = async ({ id }: TestUe) => (await world.session(id))?.bearers[0]?.capKbps;
const expectStatuses = ({ id }: TestUe, ...statuses: string[]) =>
  expect.poll(() => world.statuses(id)).toEqual(statuses);
const ambrAvp = (rates: object) => avp(AVP.qosInformation, writeRates(rates, AMBR));

/** Shedding either of the two is enough, and the first goes first. */
async function twoCandidates({ addCell, gateway } = world) {
  const cell = await addCell();
  return {
    cell,
    first: await attach(gateway, cell, { level: 15 }),
    second: await attach(gateway, cell, { level: 13 }),
  };
}

async function throttledUe() {
  const { cell, first } = await twoCandidates();
  await world.report(cell, 82);
  await nextPolicy(world.gateway, first);
  await expectStatuses(first, 'CONFIRMED');
  return { cell, ue: first };
}

describe('sessions', () => {
  test('initial, update and termination are attach, handover and detach, in the cell that has the ECGI', async () => {
    const [harbour, hill] = [await world.addCell({ id: 'Harbour' }), await world.addCell({ id: 'Hill' })];
    const ue = await attach(world.gateway, harbour, {
      more: [writeFeatures(1, 0b1111), avp(AVP.networkRequestSupport, 1)],
    });
    const { code, avps } = ue.answer;
    expect([code, avps.get(AVP.bearerControlMode), avps.get(AVP.supportedFeatures)?.get(AVP.featureList)]).toEqual([
      2001, 2, 0b1011,
    ]);
    expect(avps.all(AVP.eventTrigger)).toEqual(expect.arrayContaining([13, 27]));
    expect(policyIn(ue.answer)).toMatchObject({ ambr: SUBSCRIBED, defaultLevel: 9 });
    expect(await world.session(ue.id)).toMatchObject({
      ue: ue.imsi,
      apn: 'internet',
      ip: ue.ip,
      cell: { id: 'Harbour' },
    });

    const before = Date.now();
    await ccr(world.gateway, ue.id, 2, 2, [at(hill)]);
    await ccr(world.gateway, ue.id, 2, 1, [at(harbour)]);
    expect((await world.session(ue.id))?.cell.id).toBe('Hill');
    expect(world.pcrf.registry.get(ue.id)?.locatedAt).toBeGreaterThanOrEqual(before);

    expect((await ccr(world.gateway, ue.id, 3, 3)).code).toBe(2001);
    expect(await world.session(ue.id)).toBeUndefined();
    expect((await ccr(world.gateway, ue.id, 2, 4)).code).toBe(5002);
  });

  test('an unknown cell is created once, observing, and a session with no location is unlocated', async () => {
    const ues = await Promise.all(
      ['310-410-00ABCDE', '310-410-00ABCDE', undefined].map((cell) => attach(world.gateway, cell)),
    );
    const cells = await Promise.all(ues.map(async ({ id }) => (await world.session(id))?.cell));
    const created = { id: '310-410-00ABCDE', ecgi: '310-410-00ABCDE', mode: 'observe' };
    expect(cells).toMatchObject([created, created, { id: 'Unlocated', mode: 'observe' }]);
  });

  test('a faulty request gets the code for its fault, and stores nothing', async () => {
    const { gateway } = world;
    const missing = await gateway.ask(COMMAND.creditControl, 'faulty', [avp(AVP.ccRequestNumber, 0)]);
    expect([missing.code, missing.avps.get(AVP.failedAvp)?.has(AVP.ccRequestType)]).toEqual([5005, true]);
    expect((await ccr(gateway, 'faulty', 4, 0)).code).toBe(5004);
    expect((await ccr(gateway, 'faulty', 1, 0)).code).toBe(5030);
    expect((await ccr(gateway, 'fau\0lty', 1, 0, [writeImsi(newUe().imsi)])).code).toBe(5004);
    expect((await attach(gateway, undefined, { level: 16 })).answer.code).toBe(5004);
    expect(await world.session('faulty')).toBeUndefined();
  });

  test('a retransmitted termination gets its first answer again', async () => {
    const ue = await attach(world.gateway);
    const end = () =>
      world.gateway.ask(COMMAND.creditControl, ue.id, [avp(AVP.ccRequestType, 3), avp(AVP.ccRequestNumber, 1)], 77);
    expect([(await end()).code, (await end()).code]).toEqual([2001, 2001]);
  });

  test('an address given out again ends the session that had it', async () => {
    const old = await attach(world.gateway);
    await attach(world.gateway, undefined, { ue: { ...newUe(), ip: old.ip } });
    await expect.poll(() => world.session(old.id)).toBeUndefined();
  });

  test('a gateway loses its sessions by restarting, and not by reconnecting', async () => {
    const visit = async (stateId: number) => {
      const gateway = await scriptedPeer('other.test', APPLICATION.gx, world.address, stateId);
      const ue = await attach(gateway);
      await gateway.node.stop();
      return ue;
    };
    const [bystander, first] = [await attach(world.gateway), await visit(5)];
    await visit(5);
    expect(await world.session(first.id)).toBeDefined();
    const later = await visit(6);
    await expect.poll(() => world.session(first.id)).toBeUndefined();
    expect([await world.session(later.id), await world.session(bystander.id)]).not.toContain(undefined);
  });

  test('removing a cell ends no session at its gateway', async () => {
    const cell = await world.addCell();
    const ue = await attach(world.gateway, cell);
    await deleteCell({ ...world.server.services, actor: HEADROOM_ITSELF }, cell, { endSessions: true });
    await expect.poll(async () => (await world.session(ue.id))?.cell.id).toBe('Unlocated');
    expect(world.gateway.inbox(ue.id).unread).toEqual([]);
  });
});

describe('congestion', () => {
  test('demand is an equal share of the measured load', async () => {
    const { cell, first } = await twoCandidates();
    await world.report(cell, 60);
    expect(await world.session(first.id)).toMatchObject({ estimatedDemand: true, dlKbps: 3_000, ulKbps: 500 });
  });

  test('a throttle is pending, then confirmed, eases when the level clears, and is lifted in another cell', async () => {
    const { cell, first, second } = await twoCandidates();
    const answer = heldAnswer();
    world.gateway.reactions.set(first.id, () => answer.promise);
    await world.report(cell, 82);
    expect((await nextPolicy(world.gateway, first)).ambr).toEqual(THROTTLED);
    expect(await world.statuses(first.id)).toEqual(['PENDING']);
    answer.resolve(ACCEPT);
    await expectStatuses(first, 'CONFIRMED');

    // The gateway quotes the rate in force, which is not what was subscribed.
    await ccr(world.gateway, first.id, 2, 1, [ambrAvp(THROTTLED)]);
    await world.report(cell, 5);
    expect((await nextPolicy(world.gateway, first)).ambr).toEqual({ dlKbps: 512, ulKbps: 512 });
    await ccr(world.gateway, first.id, 2, 2, [at(await world.addCell())]);
    await expect.poll(() => world.gateway.inbox(first.id).unread.map(policyIn).at(-1)?.ambr).toEqual(SUBSCRIBED);
    expect(await world.statuses(second.id)).toEqual([]);
  });

  test('a new subscribed rate does not lift a throttle, and a throttle never raises it', async () => {
    const { ue } = await throttledUe();
    const change = [avp(AVP.eventTrigger, 1), ambrAvp({ dlKbps: 9_000, ulKbps: 64 })];
    expect(policyIn(await ccr(world.gateway, ue.id, 2, 1, change)).ambr).toEqual({ dlKbps: 256, ulKbps: 64 });
  });

  test('a session that is throttled in the batch that opens it is sent its throttle', async () => {
    const cell = await world.addCell();
    await attach(world.gateway, cell, { level: 2 });
    const { runtime } = world.server.services;
    const submit = runtime.submit.bind(runtime);
    runtime.submit = (commands, options) => {
      const results = submit(commands, options);
      if (!commands.some(({ op }) => op === 'attach')) return results;
      runtime.submit = submit;
      void world.report(cell, 82);
      return results;
    };
    const ue = await attach(world.gateway, cell, { level: 15 });
    expect((await nextPolicy(world.gateway, ue)).ambr).toEqual(THROTTLED);
  });

  test('a level that would end a session slows it instead, unless that is opted into', async () => {
    const spared = await twoCandidates();
    await world.report(spared.cell, 90);
    expect(await nextPolicy(world.gateway, spared.first)).toMatchObject({
      ambr: { dlKbps: 128 },
      releaseCause: undefined,
    });

    world.configure({ endSessions: true });
    const { cell, first } = await twoCandidates();
    await world.report(cell, 90);
    expect((await nextPolicy(world.gateway, first)).releaseCause).toBe(2);
    expect((await ccr(world.gateway, first.id, 3, 1)).code).toBe(2001);
    await expectStatuses(first, 'CONFIRMED');
    expect(world.pcrf.registry.get(first.id)).toBeUndefined();
  });

  test('taking the opt-in back spares sessions that began under it', async () => {
    world.configure({ endSessions: true });
    const { cell, first } = await twoCandidates();
    world.configure();
    await world.report(cell, 90);
    await expect.poll(async () => (await world.session(first.id))?.lastResortKbps).toBe(128);
    expect(await world.statuses(first.id)).toEqual([]);
  });

  test('a refused throttle is undone, and the next candidate is taken', async () => {
    const { cell, first, second } = await twoCandidates();
    world.gateway.reactions.set(first.id, () => ({ outcome: 5012 }));
    await world.report(cell, 82);
    expect((await nextPolicy(world.gateway, second)).ambr).toEqual(THROTTLED);
    await expectStatuses(first, 'FAILED');
    expect(await capOf(first)).toBeUndefined();
  });

  test('a throttle that the gateway later reports as failed is undone', async () => {
    const { ue } = await throttledUe();
    await ccr(world.gateway, ue.id, 2, 1, [avp(AVP.eventTrigger, 29)]);
    expect(await capOf(ue)).toBeUndefined();
  });

  test('a session that the gateway will not end is restored, and the next candidate is taken', async () => {
    world.configure({ endSessions: true });
    const { cell, first, second } = await twoCandidates();
    world.gateway.reactions.set(first.id, () => ({ outcome: 5012 }));
    await world.report(cell, 90);
    expect((await nextPolicy(world.gateway, second)).releaseCause).toBe(2);
    expect((await world.session(first.id))?.cell.id).toBe(cell);
  });

  test('a flow that the gateway will not remove is restored, and its application hears nothing', async () => {
    const ue = await attach(world.gateway, await world.addCell());
    const video = await connectedCall(world, ue, [media(ue, { type: MEDIA.video })]);
    world.gateway.reactions.set(ue.id, () => ({ outcome: 5012 }));
    await world.server.services.runtime.submit([{ op: 'preempt', bearer: `${ue.imsi}/6`, reason: 'A drill' }]);
    await expectStatuses(ue, 'CONFIRMED', 'FAILED');
    expect((await world.session(ue.id))?.bearers[1]?.flows).toMatchObject([{ id: video.rule }]);
    expect(world.af.inbox(video.id).unread).toEqual([]);
  });

  test('a new session is refused while its cell bars it', async () => {
    const cell = await world.addCell();
    await world.report(cell, 99);
    const ue = await attach(world.gateway, cell, { level: 15 });
    expect([ue.answer.code, world.pcrf.registry.get(ue.id)]).toEqual([5003, undefined]);
  });

  test('an observing cell refuses nothing, and sends only what an application asked for', async () => {
    world.configure({ endSessions: true });
    const cell = await world.addCell({ mode: 'observe' });
    const ue = await attach(world.gateway, cell, { level: 15 });
    await world.report(cell, 82);
    await world.report(cell, 100);
    const { policy } = await connectedCall(world, ue, [media(ue, { type: MEDIA.video, kbps: 5_000 })]);
    expect(policy).toMatchObject({ installed: [{ qci: 2 }], removed: [], ambr: undefined, releaseCause: undefined });

    const odd = await attach(world.gateway, cell, {
      more: [avp(AVP.defaultEpsBearerQos, [avp(AVP.qosClassIdentifier, 200)])],
    });
    expect([odd.answer.code, (await ccr(world.gateway, odd.id, 2, 1)).code]).toEqual([2001, 2001]);
  });
});

describe('while a RAR is under way', () => {
  async function heldInstall() {
    const ue = await attach(world.gateway, await world.addCell());
    const answer = heldAnswer();
    world.gateway.reactions.set(ue.id, () => answer.promise);
    return { ue, ...(await connectedCall(world, ue)), release: () => answer.resolve(ACCEPT) };
  }

  test('a call that ends and one that begins go out together afterwards', async () => {
    const { ue, id, rule, release } = await heldInstall();
    await hangUp(world.af, id);
    await call(world.af, ue);
    expect(world.gateway.inbox(ue.id).unread).toEqual([]);
    release();
    expect(await nextPolicy(world.gateway, ue)).toMatchObject({ removed: [rule], installed: [{ qci: 1 }] });
  });

  test('a new session under the same id inherits nothing from the late answer', async () => {
    const { ue, release } = await heldInstall();
    await ccr(world.gateway, ue.id, 3, 1);
    await attach(world.gateway, undefined, { ue });
    release();
    await expectStatuses(ue, 'CONFIRMED');
    expect(world.pcrf.registry.get(ue.id)?.provisioned.rules).toEqual({});
    expect(world.gateway.inbox(ue.id).unread).toEqual([]);
  });

  test('a report that the rule is lost outlasts the late answer', async () => {
    const { ue, rule, release } = await heldInstall();
    await ccr(world.gateway, ue.id, 2, 1, [ruleReport(rule, 1)]);
    release();
    await expect.poll(() => world.statuses(ue.id)).toEqual(['CONFIRMED', 'CONFIRMED']);
    expect((await world.session(ue.id))?.bearers).toHaveLength(1);
  });
});

test('silence undoes a throttle; probes then repeat the subscribed rate, and clear unknown sessions', async () => {
  const hasty = await startPcrf({ answerMs: 600 });
  onTestFinished(hasty.stop);
  const { gateway } = hasty;
  const { cell, first, second } = await twoCandidates(hasty);
  gateway.reactions.set(first.id, () => SILENCE);
  await hasty.report(cell, 82);
  const asked = await gateway.inbox(first.id).next();
  expect((await nextPolicy(gateway, second)).ambr).toEqual(THROTTLED);
  const tries = hasty.sent.map(decodeHeader).filter(({ endToEnd }) => endToEnd === asked.endToEnd);
  expect(tries.map(({ flags }) => flags & FLAG.retransmitted)).toEqual([0, FLAG.retransmitted]);
  await expect.poll(() => hasty.statuses(first.id)).toEqual(['FAILED']);

  // The throttle may have been carried out all the same.
  gateway.reactions.delete(first.id);
  gateway.reactions.set(second.id, () => ({ outcome: 5002 }));
  hasty.configure({ probeAfterSeconds: 1 });
  expect((await nextPolicy(gateway, first)).ambr).toEqual(SUBSCRIBED);
  await expect.poll(() => hasty.session(second.id)).toBeUndefined();
  expect(await hasty.session(first.id)).toBeDefined();
});

test('a request that cannot be stored gets 3004, and succeeds when it is sent again', async () => {
  const [kept, ue] = [await attach(world.gateway), newUe()];
  await query(world.server.databaseUrl, 'ALTER TABLE peer_state ADD CONSTRAINT broken CHECK (false) NOT VALID');
  const { answer } = await attach(world.gateway, undefined, { ue });
  expect([answer.code, answer.flags & FLAG.error]).toEqual([3004, FLAG.error]);
  await query(world.server.databaseUrl, 'ALTER TABLE peer_state DROP CONSTRAINT broken');
  await expect.poll(async () => (await attach(world.gateway, undefined, { ue })).answer.code).toBe(2001);
  expect((await ccr(world.gateway, kept.id, 3, 1)).code).toBe(2001);
});
