import { expect, test } from 'vitest';
import { avp } from '@/server/diameter/codec/avp';
import { AVP } from '@/server/diameter/codec/dictionary';
import { writeSubscriber } from '@/server/diameter/np/reports';
import { freshNetwork, listenFor, MUR, simulatedPcrf, startNp } from '../postgres/diameter/np-fixture';
import { range, useServer } from '../postgres/fixtures';
import { RELAY, startRelay } from './freediameter';

const server = useServer();

test('Np passes through freeDiameter, and no report is lost when a PCRF behind it goes', async () => {
  const { attach, setLevel } = await freshNetwork(server);
  const pcrfs = [simulatedPcrf('pcrf1.test'), simulatedPcrf('pcrf2.test')] as const;
  const rcaf = await startNp(server, {}, { retryMs: 500 });
  for (const { node } of [rcaf, ...pcrfs]) await listenFor(node, RELAY);
  await startRelay(Object.fromEntries([rcaf, ...pcrfs].map(({ name, node }) => [name, node.port])));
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
