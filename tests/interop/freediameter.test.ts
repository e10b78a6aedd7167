import { expect, onTestFinished, test } from 'vitest';
import { AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { decodeMessage, isRequest } from '@/server/diameter/codec/message';
import { SimulatedGateway } from '@/server/diameter/demo/gateway';
import { listenFor, simulatedPcrf, watchedNode } from '../postgres/diameter/np-fixture';
import { cell, imsi, report } from '../postgres/fixtures';
import { REALM } from '../support/diameter';
import { startTestServer } from '../support/server';
import { RELAY, startRelay } from './freediameter';

const HEADROOM = 'headroom.test';
const ECGI = '001-01-0000001';
const AMBR = { dlKbps: 50_000, ulKbps: 20_000 };

test('a whole server speaks Gx and Np through freeDiameter, its only peer', async () => {
  const server = await startTestServer();
  onTestFinished(server.stop);
  const { signalling, runtime } = server.services;
  await server.call('PUT', '/cells', [cell('a', { ecgi: ECGI })]);
  await server.trpc.signalling.change.mutate({
    node: { originHost: HEADROOM, originRealm: REALM, listen: { port: 0 }, peers: [{ originHost: RELAY }] },
    np: { reporting: true },
  });
  const [{ node }, pcrf] = [watchedNode('gateway.test'), simulatedPcrf('pcrf.test')];
  const gateway = new SimulatedGateway(node, { realm: REALM, host: HEADROOM });
  const relayed = new Set<number>();
  for (const each of [node, pcrf.node]) {
    await listenFor(each, RELAY);
    each.on('message', (direction, frame) => {
      const message = decodeMessage(frame);
      const hops = message.avps.all(AVP.routeRecord);
      if (direction === 'in' && isRequest(message) && hops.includes(HEADROOM)) relayed.add(message.command);
    });
  }
  await startRelay({ [HEADROOM]: signalling.port, 'gateway.test': node.port, 'pcrf.test': pcrf.node.port });

  const attach = async (n: number, level: number) => {
    const arp = { level, canPreempt: false, vulnerable: true };
    const place = { apn: 'internet', ip: `10.45.0.${n}`, ecgi: ECGI };
    return (await gateway.attach({ imsi: imsi(n), ...place, qci: 9, arp, ambr: AMBR }))!;
  };
  const [cheap, dear] = [await attach(1, 13), await attach(2, 2)];
  const sessions = () => runtime.read((network) => [...network.ueBySession.keys()]);
  expect(await sessions()).toEqual([cheap.id, dear.id]);

  // The shipped level 1 slows ARP 12 and worse to 256 kbit/s.
  await server.call('POST', '/commands', [report(81)]);
  await expect.poll(() => cheap.ambr).toEqual({ dlKbps: 256, ulKbps: 256 });
  expect(dear.ambr).toEqual(AMBR);
  await expect.poll(() => signalling.stack?.np.stats.pcrfs).toMatchObject([{ host: 'pcrf.test', nrrsSent: 2 }]);
  await server.call('POST', '/commands', [report(10)]);
  await expect.poll(() => pcrf.reports.map(({ level }) => level)).toEqual([1, 1, 0, 0]);
  expect(signalling.stack?.np.stats).toMatchObject({ nrrsSent: 2, arrsSent: 1 });
  expect(relayed).toEqual(new Set([COMMAND.reAuth, COMMAND.nonAggregatedReport, COMMAND.aggregatedReport]));

  await gateway.detach(cheap);
  expect(await sessions()).toEqual([dear.id]);
});
