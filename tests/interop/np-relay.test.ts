import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { DiameterNode } from '@/server/diameter/base/node';
import { avp } from '@/server/diameter/codec/avp';
import { AVP } from '@/server/diameter/codec/dictionary';
import { writeSubscriber } from '@/server/diameter/np/reports';
import { freshNetwork, listenFor, MUR, simulatedPcrf, startNp } from '../postgres/diameter/np-fixture';
import { range, useServer } from '../postgres/fixtures';

const server = useServer();

/** It cannot be made to listen on loopback alone, so it listens nowhere and dials each node. */
async function relayBetween(nodes: DiameterNode[]) {
  for (const node of nodes) await listenFor(node, 'relay.test');
  const dir = await mkdtemp(join(tmpdir(), 'headroom-relay-'));
  const peers = nodes.map(
    ({ identity, port }) =>
      `ConnectPeer = "${identity.originHost}" { ConnectTo = "127.0.0.1"; Port = ${port}; No_TLS; };`,
  );
  const own = 'Identity = "relay.test"; Realm = "test"; Port = 0; SecPort = 0; No_SCTP; No_IPv6; TcTimer = 2;';
  await writeFile(join(dir, 'relay.conf'), [own, ...peers, ''].join('\n'));
  const relay = spawn('freeDiameterd', ['-c', join(dir, 'relay.conf')]);
  const ended = once(relay, 'close');
  let log = '';
  relay.stdout.on('data', (chunk) => (log += chunk));
  onTestFinished(async () => {
    relay.kill();
    await ended;
    await rm(dir, { recursive: true });
  });
  await expect.poll(() => log.match(/-> 'STATE_OPEN'/g)?.length).toBe(nodes.length);
}

test('Np passes through freeDiameter, and no report is lost when a PCRF behind it goes', async () => {
  const { attach, setLevel } = await freshNetwork(server);
  const pcrfs = [simulatedPcrf('pcrf1.test'), simulatedPcrf('pcrf2.test')] as const;
  const rcaf = await startNp(server, {}, { retryMs: 500 });
  await relayBetween([rcaf.node, ...pcrfs.map(({ node }) => node)]);
  // It spreads first reports at random, and 40 leave neither PCRF without.
  await attach(range(40));
  await setLevel(1);
  await rcaf.carried(40);
  await setLevel(2);
  await rcaf.carried(80);
  expect(rcaf.np.stats).toMatchObject({ nrrsSent: 40, arrsSent: 2, retried: 0 });
  const [first, second] = pcrfs;
  expect(
    (await first.ask(MUR, 'rcaf.test', [...writeSubscriber(first.reports[0]!), avp(AVP.ruciAction, 1)])).code,
  ).toBe(2001);

  await first.node.stop();
  await setLevel(3);
  const orphans = first.reports.length / 2;
  await rcaf.carried(120 + orphans);
  await setLevel(0);
  await rcaf.carried(160 + orphans);
  expect(rcaf.np.stats.pcrfs).toMatchObject([{ arrsSent: 2, retried: orphans }, { arrsSent: 3 }]);
  expect(second.reports.filter(({ level }) => level === 0)).toHaveLength(40);
});
