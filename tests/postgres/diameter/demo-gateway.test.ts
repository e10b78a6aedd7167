import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { SimulatedApplication, type CallWish } from '@/server/diameter/demo/application';
import { SimulatedGateway } from '@/server/diameter/demo/gateway';
import { connect, REALM, testNode } from '../../support/diameter';
import { newUe, startPcrf, type TestPcrf } from '../../support/diameter-pcrf';

const TO = { realm: REALM, host: 'pcrf.test' };
const patient = { timing: { answerMs: 60_000 } };
const nodes = [testNode('gateway.test', patient), testNode('application.test', patient)] as const;
const [gateway, application] = [new SimulatedGateway(nodes[0], TO), new SimulatedApplication(nodes[1], TO)];
let rig: TestPcrf;

beforeAll(async () => {
  rig = await startPcrf();
  rig.node.setPeers(nodes.map(({ identity }) => ({ originHost: identity.originHost })));
  for (const node of nodes) await connect(node, TO.host, rig.address.port);
});
afterAll(async () => {
  await rig.stop();
  await Promise.all(nodes.map((node) => node.stop()));
});

const ordinary = (level: number) => ({ level, canPreempt: false, vulnerable: true });
// The ARPs of the shipped media table.
const TALK = { level: 5, canPreempt: true, vulnerable: true };
const URGENT = { level: 1, canPreempt: true, vulnerable: false };

async function attached() {
  const [{ imsi, ip }, ecgi] = [newUe(), await rig.addCell()];
  const ambr = { dlKbps: 9_000, ulKbps: 9_000 };
  const session = (await gateway.attach({ imsi, ip, ecgi, ambr, apn: 'mcx', qci: 9, arp: ordinary(9) }))!;
  const call = async (wish: Omit<CallWish, 'ip'>) => (await application.call({ ip, ...wish }))!;
  const bearers = () => gateway.bearersOf(session).map(({ qci, arp, rules }) => [qci, arp, rules.length]);
  return { session, call, bearers };
}

describe.each(['headroom', 'gateway'])('with the shared ARP worked out by the %s', (sharedArpBy) => {
  test.each([
    { by: 'GCS-Identifier, across QCIs', wish: { gcs: '7' }, videoArp: URGENT },
    { by: 'Priority-Sharing-Indicator, within one QCI', wish: { sharesPriority: true }, videoArp: TALK },
  ])('bearers rise and fall with an emergency call that shares by $by', async ({ wish, videoArp }) => {
    rig.configure({ sharedArpBy, gcsRange: { from: 1, to: 9 } });
    const { session, call, bearers } = await attached();
    await call({ ...wish, mcptt: 'group', media: ['audio', 'video'] });
    const calm = [
      [9, ordinary(5), 0],
      [65, TALK, 1],
      [67, TALK, 1],
    ];
    await expect.poll(bearers).toEqual(calm);

    const emergency = await call({ ...wish, mcptt: 'group', media: ['audio'], priority: 15 });
    await expect.poll(bearers).toEqual([
      [9, ordinary(1), 0],
      [65, URGENT, 2],
      [67, videoArp, 1],
    ]);
    expect(session.defaultQos.arp.level).toBe(sharedArpBy === 'headroom' ? 1 : 9);

    await application.hangUp(emergency);
    await expect.poll(bearers).toEqual(calm);
  });
});

test('a call whose rule the gateway refuses is aborted, and the application lets go of it', async () => {
  const { session, call } = await attached();
  gateway.conduct = () => 'refuse';
  const id = await call({ media: ['audio'] });
  expect(id).toBeDefined();
  await expect.poll(() => application.calls.has(id)).toBe(false);
  await expect.poll(() => rig.statuses(session.id)).toEqual(['FAILED']);
  expect(session.rules.size).toBe(0);
});
