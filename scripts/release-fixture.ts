// Stores a small database of this version in tests/releases, made through the product's own doors.
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HOUR_MS, MINUTE_MS } from '@/lib/time';
import packageJson from '@/package.json';
import { backUp } from '@/server/db/backup/back-up';
import { APPLICATION } from '@/server/diameter/codec/dictionary';
import { PACKAGE_ROOT } from '@/server/package-root';
import * as given from '@/tests/releases/inputs';
import { postAuth, secretOf } from '@/tests/support/accounts';
import { scriptedPeer } from '@/tests/support/diameter';
import { APPLICATION_FUNCTION, attach, call, GATEWAY, media, viewOf } from '@/tests/support/diameter-pcrf';
import { query, startSharedPostgres } from '@/tests/support/postgres';
import { percent, startStandIn } from '@/tests/support/prometheus';
import { startTestServer, type TestServer } from '@/tests/support/server';
import { startWebhook } from '@/tests/support/webhook';

const FILE = path.join(PACKAGE_ROOT, 'tests', 'releases', `${packageJson.version}.backup`);
const undos: (() => unknown)[] = [];

async function until<Value>(what: string, look: () => Promise<Value | false | undefined>): Promise<Value> {
  for (const deadline = Date.now() + 2 * MINUTE_MS; Date.now() < deadline; await sleep(100)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

async function accepted(answer: Promise<Response>): Promise<Response> {
  const response = await answer;
  if (!response.ok) throw new Error(`${response.url}: ${await response.text()}`);
  return response;
}

async function addNetwork({ call: rest, ...server }: TestServer): Promise<void> {
  const { CELL, CONNECT, VIDEO } = given;
  for (const policy of given.POLICY_VERSIONS) await rest('PUT', `/policies/${CELL.policy}`, policy);
  await rest('PUT', '/cells', [CELL, given.NR_CELL]);
  const filters = {
    op: 'writeFilters',
    session: CONNECT.session,
    flow: VIDEO.flow,
    filters: [{ direction: 'both', components: given.FILTER }],
  };
  const commands = [given.KEPT, given.SHED, given.CALL, CONNECT, VIDEO, filters, given.REPORT];
  await accepted(server.rest('POST', '/commands', commands, { 'Idempotency-Key': 'release' }));
  const alarm = await until('an alarm', async () => (await rest('GET', '/alarms?kind=CONGESTION')).items[0]);
  await rest('POST', '/alarms/acknowledge', { ids: [alarm.id] });
}

async function addCall(server: TestServer): Promise<void> {
  const address = { originHost: 'headroom.localdomain', port: server.services.signalling.port };
  const gateway = await scriptedPeer(GATEWAY, APPLICATION.gx, address);
  const af = await scriptedPeer(APPLICATION_FUNCTION, APPLICATION.rx, address);
  undos.push(() => Promise.all([gateway.node.stop(), af.node.stop()]));
  await attach(gateway, given.CELL.ecgi, { ue: given.GX_UE });
  await call(af, given.GX_UE, [media(given.GX_UE)], given.RX_SESSION);
  await until('the gateway', async () => (await viewOf(server).statuses(given.GX_UE.id)).includes('CONFIRMED'));
}

async function addAccounts({ url, trpc }: TestServer): Promise<void> {
  const { link } = await trpc.accounts.invite.mutate(given.PERSON);
  await accepted(postAuth(url, 'set-password', { secret: secretOf(link), password: given.PERSON_PASSWORD }));
  await trpc.accounts.tokens.create.mutate({ name: given.TOKEN_NAME, role: 'viewer' });
}

async function addNeighbours(server: TestServer): Promise<void> {
  const [prometheus, webhook] = [await startStandIn(), await startWebhook()];
  undos.push(prometheus.stop, webhook.stop);
  const feed = { url: prometheus.url, periodSeconds: 900, cellLabels: ['cell'], queries: { dlPct: percent('(dl)') } };
  await server.call('PUT', `/feeds/${given.FEED_NAME}`, feed);
  await server.call('PUT', `/alarm-receivers/${given.RECEIVER_NAME}`, { kind: 'webhook', url: webhook.url });
}

/** The file's dates can be read two ways, so that it waits in the watched folder and its mapping is saved. */
async function addFiles({ trpc, send, call: rest }: TestServer, folder: string): Promise<void> {
  const { name, cell, from, loads } = given.KPI_FILE;
  const stamp = (hour: number): string => new Date(from + hour * HOUR_MS).toLocaleString('en-GB', { timeZone: 'UTC' });
  const rows = loads.map((load, hour) => `${stamp(hour).replace(',', '')},${cell},${load}\n`);
  await fs.writeFile(path.join(folder, name), `Time,Cell,DL PRB utilisation (%)\n${rows.join('')}`);
  const held = await until('the question', async () =>
    (await trpc.imports.folder.get.query())?.held.find(({ asks }) => asks),
  );
  const { id } = await trpc.imports.folder.open.mutate({ path: held.path });
  await trpc.imports.upload.examine.mutate({ id, mapping: { dateOrder: 'dmy' } });
  await until('the preview', () => trpc.imports.upload.import.mutate({ id, save: true }).catch(() => undefined));
  await until('the import', async () => (await rest('GET', '/imports')).items[0]?.state === 'done');

  const body = new Uint8Array(await fs.readFile(path.join(PACKAGE_ROOT, 'examples', 'captures', given.CAPTURE_NAME)));
  await accepted(send(`/api/v1/captures?name=${given.CAPTURE_NAME}`, { method: 'POST', body }));
}

async function addLabRuns({ trpc: { lab }, call: rest }: TestServer): Promise<void> {
  const run = await lab.start.mutate({ ...given.LAB_RUN, sides: [{ from: 'story' }, { from: 'story' }] });
  await until('the Lab', async () => (await lab.get.query(run)).state === 'done');
  const whatIf = await lab.whatIf.start.mutate({
    period: { kind: 'import', importId: (await rest('GET', '/imports')).items[0].id },
    policy: { from: 'stored', name: given.CELL.policy },
  });
  await until('the what-if', async () => (await lab.whatIf.get.query(whatIf)).state === 'done');
}

try {
  undos.push(await startSharedPostgres());
  const watchDir = await fs.mkdtemp(path.join(os.tmpdir(), 'headroom-'));
  undos.push(() => fs.rm(watchDir, { recursive: true }));
  const diameter = { diameterPort: '0', diameterPeer: [GATEWAY, APPLICATION_FUNCTION] };
  const server = await startTestServer({ ...diameter, watchDir, watchSettle: '0.1', logLevel: 'warn' });
  undos.push(server.stop);
  for (const add of [addNeighbours, addNetwork, addCall, addAccounts, addFiles, addLabRuns])
    await add(server, watchDir);
  await until('a roll-up', async () => {
    // A bucket closes by the engine's time, which only commands move on.
    await server.services.runtime.submit([{ op: 'tick' }]);
    return (await query(server.databaseUrl, 'SELECT FROM decision_count')).length > 0;
  });

  const { rows, bytes } = await backUp(server.databaseUrl, FILE);
  await fs.chmod(FILE, 0o644);
  const empty = [...rows.keys()].filter((table) => rows.get(table) === 0);
  if (empty.length > 0) throw new Error(`Nothing is in ${empty.join(', ')}. Teach this script to fill every table.`);
  console.log(`Wrote ${path.relative(PACKAGE_ROOT, FILE)}: ${rows.size} tables, ${bytes} bytes.`);
} finally {
  for (const undo of undos.reverse()) await undo();
}
