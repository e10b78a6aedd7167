import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DAY_MS, HOUR_MS } from '@/lib/time';
import packageJson from '@/package.json';
import { resolveSettings } from '@/server/cli/serving/settings';
import { startServer } from '@/server/cli/serving/start';
import { restore } from '@/server/db/backup/restore';
import { APPLICATION } from '@/server/diameter/codec/dictionary';
import { PACKAGE_ROOT } from '@/server/package-root';
import * as given from '../../releases/inputs';
import { cookiesOf, postAuth } from '../../support/accounts';
import { scriptedPeer } from '../../support/diameter';
import { APPLICATION_FUNCTION, ccr, GATEWAY, hangUp, nextPolicy } from '../../support/diameter-pcrf';
import { createTestDatabase, query } from '../../support/postgres';
import { startStandIn } from '../../support/prometheus';
import { API_TOKEN, clientsFor } from '../../support/server';

const FOLDER = path.join(PACKAGE_ROOT, 'tests', 'releases');
const RELEASES = readdirSync(FOLDER).filter((name) => name.endsWith('.backup'));
const DECADE_MS = 3_653 * DAY_MS;
const SUCCESS = 2001;

/** Opened ten years on, so that whatever depends on the fixture's age fails now and not then. */
async function open(release: string) {
  const database = await createTestDatabase();
  onTestFinished(database.drop);
  const { manifest } = await restore(path.join(FOLDER, release), database.url);
  // The ports that the feed and the receiver had may be anybody's by now.
  const standIn = await startStandIn();
  onTestFinished(standIn.stop);
  await query(database.url, 'UPDATE alarm_receiver SET url = $1', [standIn.url]);
  await query(database.url, "UPDATE feed SET settings = jsonb_set(settings, '{url}', to_jsonb($1::text))", [
    standIn.url,
  ]);

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + DECADE_MS, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const flags = { port: '0', diameterPort: '0', diameterPeer: [GATEWAY, APPLICATION_FUNCTION], logLevel: 'silent' };
  const settings = resolveSettings(
    { ...flags, databaseUrl: database.url },
    { NODE_ENV: 'test', HEADROOM_API_TOKEN: API_TOKEN },
  );
  const retentionMs = Date.now() - Date.parse(manifest.createdAt) + 30 * DAY_MS;
  const server = await startServer({ ...settings, pages: 'none', retentionMs });
  onTestFinished(() => server.stop());
  return { ...clientsFor(server.url), diameterPort: server.services.signalling.port };
}

test('this version has a stored release', () => {
  expect(RELEASES).toContain(`${packageJson.version}.backup`);
});

test.for(RELEASES)('%s is whole, and takes commands', async (release) => {
  const { CELL, KEPT, SHED, CALL, CONNECT, VIDEO, GX_UE, KPI_FILE, PERSON } = given;
  const { url, call, trpc, diameterPort } = await open(release);
  const items = async (listing: string) => (await call('GET', listing)).items;

  expect(await call('GET', `/policies/${CELL.policy}?version=1`)).toMatchObject(given.POLICY_VERSIONS[0]);
  expect(await call('GET', `/policies/${CELL.policy}`)).toMatchObject(given.POLICY_VERSIONS[1]);
  expect(await call('GET', '/cells')).toMatchObject([given.NR_CELL, { id: KPI_FILE.cell, mode: 'observe' }, CELL]);
  expect(await items(`/bearers?ue=${KEPT.ue}`)).toMatchObject([
    { bearer: `${KEPT.ue}/5`, session: KEPT.session, cell: CELL.id, arp: KEPT.arp, dlKbps: KEPT.dlKbps },
    { bearer: `${KEPT.ue}/6`, qci: CALL.qci, arp: CALL.arp, flows: [CALL.flow] },
  ]);
  expect(await call('GET', `/flows/sessions/${CONNECT.session}`)).toMatchObject({
    filters: expect.arrayContaining([expect.objectContaining({ components: given.FILTER })]),
    flows: [{ flow: VIDEO.flow, policy: VIDEO.policy }],
  });

  const drop = {
    bearer: `${SHED.ue}/5`,
    cause: 'CONGESTION',
    cell: CELL.id,
    policy: { name: CELL.policy, version: 2 },
  };
  const drops = await items('/drops');
  expect(drops).toMatchObject([{ ...drop, explanation: expect.stringContaining('90%') }]);
  const peakOf = async (period: Parameters<typeof trpc.history.loadBetween.query>[0]) =>
    Math.max(...(await trpc.history.loadBetween.query(period)).buckets.map(({ dlPct }) => dlPct ?? 0));
  const reported = { from: Date.parse(drops[0].at) - HOUR_MS, to: Date.parse(drops[0].at) + HOUR_MS };
  expect([await peakOf({ ...reported, cell: CELL.id }), await peakOf(reported)]).toEqual([90, 90]);
  expect(await items('/alarms?state=all&kind=CONGESTION')).toMatchObject([
    { cell: CELL.id, acknowledged: { by: expect.any(String) } },
  ]);
  expect(await call('GET', '/alarm-receivers')).toMatchObject([{ name: given.RECEIVER_NAME }]);
  expect(await call('GET', '/feeds')).toMatchObject([{ name: given.FEED_NAME }]);

  expect(await items('/imports')).toMatchObject([{ name: KPI_FILE.name, state: 'done', samples: 3, maxDlPct: 85 }]);
  expect(await peakOf({ from: KPI_FILE.from, to: KPI_FILE.from + 3 * HOUR_MS, cell: KPI_FILE.cell })).toBe(85);
  const [capture] = await items('/captures');
  expect(await call('GET', `/captures/${capture.id}`)).toMatchObject({
    name: given.CAPTURE_NAME,
    ues: [{ filters: expect.arrayContaining([expect.objectContaining({ protocol: 17 })]) }],
  });
  const [[run], [whatIf]] = [await trpc.lab.list.query(), await trpc.lab.whatIf.list.query()];
  expect(await trpc.lab.get.query({ id: run.id })).toMatchObject({ state: 'done', run: { inputs: given.LAB_RUN } });
  expect((await trpc.lab.whatIf.export.query({ id: whatIf.id })).cells).toMatchObject([
    { cell: KPI_FILE.cell, peakPct: 85 },
  ]);

  expect(await trpc.accounts.list.query()).toMatchObject([PERSON]);
  expect(JSON.stringify(await trpc.accounts.tokens.list.query())).toContain(given.TOKEN_NAME);
  expect(JSON.stringify(await trpc.accounts.audit.list.query({ text: CELL.policy }))).toContain('policy.');
  const signedIn = await postAuth(url, 'sign-in/email', { email: PERSON.email, password: given.PERSON_PASSWORD });
  expect(await clientsFor(url, cookiesOf(signedIn)).trpc.cells.list.query()).toHaveLength(3);

  const address = { originHost: 'headroom.localdomain', port: diameterPort };
  const gateway = await scriptedPeer(GATEWAY, APPLICATION.gx, address);
  const af = await scriptedPeer(APPLICATION_FUNCTION, APPLICATION.rx, address);
  onTestFinished(async () => void (await Promise.all([gateway.node.stop(), af.node.stop()])));
  expect(await items(`/bearers?ue=${GX_UE.imsi}`)).toMatchObject([{ qci: 9, cell: CELL.id }, { qci: 1 }]);
  expect((await hangUp(af, given.RX_SESSION)).code).toBe(SUCCESS);
  // A session that has been quiet for so long may be probed first.
  await expect.poll(async () => (await nextPolicy(gateway, GX_UE)).removed).toHaveLength(1);
  expect((await ccr(gateway, GX_UE.id, 3, 1)).code).toBe(SUCCESS);

  expect(await call('POST', '/commands', [{ ...given.REPORT, dlPct: 1 }, SHED, KEPT, given.REPORT])).toMatchObject([
    { level: 0 },
    { outcome: 'ok' },
    { reason: 'DUPLICATE_ID' },
    { dropped: [{ bearer: drop.bearer }] },
  ]);
  expect(await items('/drops')).toMatchObject([drop, drop]);
});
