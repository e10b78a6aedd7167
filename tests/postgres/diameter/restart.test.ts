import { expect, onTestFinished, test } from 'vitest';
import { APPLICATION, AVP } from '@/server/diameter/codec/dictionary';
import { scriptedPeer } from '../../support/diameter';
import {
  APPLICATION_FUNCTION,
  attach,
  call,
  ccr,
  connectedCall,
  GATEWAY,
  hangUp,
  media,
  nextPolicy,
  viewOf,
} from '../../support/diameter-pcrf';
import { createTestDatabase } from '../../support/postgres';
import { startTestServer } from '../../support/server';

async function start(databaseUrl: string) {
  const server = await startTestServer({
    databaseUrl,
    diameterPort: '0',
    diameterPeer: [GATEWAY, APPLICATION_FUNCTION],
  });
  const address = { originHost: 'headroom.localdomain', port: server.services.signalling.port };
  const gateway = await scriptedPeer(GATEWAY, APPLICATION.gx, address);
  const af = await scriptedPeer(APPLICATION_FUNCTION, APPLICATION.rx, address);
  const stop = async () => {
    await server.stop();
    await Promise.all([gateway.node.stop(), af.node.stop()]);
  };
  return { ...viewOf(server), server, gateway, af, stop, stateId: gateway.node.peers[0]?.capabilities?.originStateId };
}

test('sessions, calls, unsent actions and Origin-State-Id survive a restart, and a repeated request is applied once', async () => {
  const database = await createTestDatabase();
  const first = await start(database.url);
  const cell = await first.addCell();
  const ue = await attach(first.gateway, cell, { level: 13 });
  const voice = await connectedCall(first, ue);
  await expect.poll(() => first.statuses(ue.id)).toEqual(['CONFIRMED']);
  await first.gateway.node.stop();
  await first.report(cell, 82);
  await expect.poll(() => first.statuses(ue.id)).toEqual(['CONFIRMED', 'PENDING']);
  await first.stop();

  const second = await start(database.url);
  onTestFinished(async () => {
    await second.stop();
    await database.drop();
  });
  const filters = async () => (await second.server.call('GET', `/flows/sessions/${encodeURIComponent(ue.id)}`)).filters;
  const components = {
    protocol: 17,
    localAddress: ue.ip,
    localPort: 5_000,
    remoteAddress: '192.0.2.1',
    remotePort: 6_000,
  };
  expect(await filters()).toMatchObject([
    { origin: 'rx', owner: voice.rule, bearer: 6, direction: 'uplink', components },
  ]);
  expect(first.stateId).toBeGreaterThan(0);
  expect(second.stateId).toBe(first.stateId);
  expect(await nextPolicy(second.gateway, ue)).toMatchObject({ ambr: { dlKbps: 256, ulKbps: 256 }, installed: [] });
  await expect.poll(() => second.statuses(ue.id)).toEqual(['CONFIRMED', 'CONFIRMED']);

  expect((await attach(second.gateway, cell, { level: 13, ue })).answer.code).toBe(2001);
  expect((await call(second.af, ue, [media(ue)], voice.id)).answer.code).toBe(2001);
  const flows = (await second.session(ue.id))?.bearers.flatMap((bearer) => bearer.flows.map(({ id }) => id));
  expect(flows).toEqual([voice.rule]);

  expect((await hangUp(second.af, voice.id)).code).toBe(2001);
  expect((await nextPolicy(second.gateway, ue)).removed).toEqual([voice.rule]);
  expect(await filters()).toEqual([]);
  const answer = await ccr(second.gateway, ue.id, 3, 1);
  expect([answer.code, answer.avps.get(AVP.ccRequestType)]).toEqual([2001, 3]);
});
