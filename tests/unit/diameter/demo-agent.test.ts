import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { avp, type AvpList } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { serveAsRoutingAgent, type RoutingOptions } from '@/server/diameter/demo/routing-agent';
import { writeSubscriber } from '@/server/diameter/np/reports';
import { codeOf, REALM, scriptedPeer, testNode } from '../../support/diameter';

const PCRFS = ['a.test', 'b.test', 'c.test'];

async function startAgent(options: Partial<RoutingOptions> = {}) {
  const agent = testNode('agent.test');
  serveAsRoutingAgent(agent, { pcrfs: PCRFS, ...options });
  const names = ['client.test', ...PCRFS];
  agent.setPeers(names.map((originHost) => ({ originHost })));
  await agent.listen({ host: '127.0.0.1', port: 0 });
  const address = { originHost: 'agent.test', port: agent.port };
  const [client, ...pcrfs] = await Promise.all(names.map((name) => scriptedPeer(name, APPLICATION.np, address)));
  onTestFinished(
    async () =>
      void (await Promise.all([agent, client.node, ...pcrfs.map(({ node }) => node)].map((node) => node.stop()))),
  );
  const ask = (ue: number, more: AvpList = [], host?: string) =>
    client.node.request({
      application: APPLICATION.np,
      command: COMMAND.nonAggregatedReport,
      sessionId: `s${ue}`,
      to: { realm: REALM, host },
      avps: [...writeSubscriber({ imsi: `0010100000000${10 + ue}`, apn: 'ims' }), ...more],
    });
  return { agent, pcrfs, ask };
}

test('a subscriber stays with its PCRF, and moves only when that one goes', async () => {
  const { agent, pcrfs, ask } = await startAgent();
  const bindings = () =>
    Promise.all(Array.from({ length: 30 }, async (_, ue) => (await ask(ue)).avps.require(AVP.originHost)));
  const before = await bindings();
  expect(new Set(before)).toEqual(new Set(PCRFS));
  const passedOn = await pcrfs[PCRFS.indexOf(before[0])].inbox('s0').next();
  expect(passedOn.avps.all(AVP.routeRecord)).toEqual(['client.test']);

  await Promise.all([once(agent, 'down'), pcrfs[0].node.stop()]);
  expect(await bindings()).toEqual(before.map((host) => (host === 'a.test' ? expect.stringMatching(/^[bc]/) : host)));
});

test('a loop and an unknown host are refused, and a redirect names the bound PCRF', async () => {
  const { ask } = await startAgent({ mode: 'redirect', bind: () => 'b.test' });
  expect(codeOf(await ask(1, [avp(AVP.routeRecord, 'Agent.test')]))).toBe(3005);
  expect(codeOf(await ask(1, [], 'nobody.test'))).toBe(3002);
  const redirect = await ask(1);
  expect([codeOf(redirect), redirect.avps.get(AVP.redirectHost)]).toEqual([3006, 'aaa://b.test']);
  expect(codeOf(await ask(1, [], 'b.test'))).toBe(2001);
});
