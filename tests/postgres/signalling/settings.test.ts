import { once } from 'node:events';
import net, { type AddressInfo } from 'node:net';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { AVP } from '@/server/diameter/codec/dictionary';
import { addToken } from '../../support/accounts';
import { cerFrom, codeOf, rawPeer, requestFrom } from '../../support/diameter';
import { clientsFor, startTestServer, type TestServer } from '../../support/server';

const WATCHDOG = 280;
let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.stop());

const port = () => server.services.signalling.port;
const put = (change: object) => server.rest('PUT', '/diameter/settings', change);
const listing = (names: string[], listen: object | null = { port: 0 }) => ({
  node: { listen, peers: names.map((originHost) => ({ originHost })) },
});
const audited = () => server.services.db.auditEntry.count({ where: { action: 'diameter.change' } });

async function greeted(name: string, at = port()) {
  const peer = await rawPeer(at);
  onTestFinished(() => void peer.socket.destroy());
  const answer = await peer.exchange(cerFrom(name));
  const isAlive = async () => codeOf(await peer.exchange(requestFrom(name, WATCHDOG))) === 2001;
  return { ...peer, answer, isAlive };
}

async function takenPort() {
  const holder = net.createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  return { holder, port: (holder.address() as AddressInfo).port };
}

test('it is off until an administrator sets it up', async () => {
  expect([port(), await server.trpc.signalling.status.query()]).toEqual([undefined, null]);
  const operator = clientsFor(server.url, (await addToken(server, 'operator')).credentials);
  expect((await operator.rest('PUT', '/diameter/settings', listing(['a.test']))).status).toBe(403);

  await put(listing(['a.test']));
  expect(codeOf((await greeted('a.test')).answer)).toBe(2001);
  expect(await audited()).toBe(1);
  expect((await server.call('GET', '/diameter/peers')).items).toMatchObject([
    { originHost: 'a.test', connected: true, applications: ['Gx'] },
  ]);
  const metrics = await (await server.send('/metrics')).text();
  expect(metrics).toContain('headroom_diameter_peers{state="up"} 1');
  expect(metrics).toContain('headroom_diameter_messages_total{interface="Base",direction="in"} 1');
});

test('a stranger is shown until it is listed, and other peers keep their connections', async () => {
  const a = await greeted('a.test');
  expect(codeOf((await greeted('b.test')).answer)).toBe(3010);
  expect(await server.trpc.signalling.status.query()).toMatchObject({
    strangers: [{ originHost: 'b.test', count: 1 }],
    errors: [{ code: 3010, name: 'Unknown peer', direction: 'out', count: 1 }],
  });

  const free = await takenPort();
  await once(free.holder.close(), 'close');
  await put({ ...listing(['a.test', 'b.test'], { port: free.port }), pcrf: { endSessions: true } });
  expect(codeOf((await greeted('b.test', free.port)).answer)).toBe(2001);
  expect(await a.isAlive()).toBe(true);
  expect((await server.trpc.signalling.status.query())?.strangers).toEqual([]);
});

test('a listener that cannot be had is refused, and everything stays as it was', async () => {
  const [before, portBefore, auditedBefore] = [await server.call('GET', '/diameter/settings'), port(), await audited()];
  const a = await greeted('a.test');
  const refusals = [
    [{ port: (await takenPort()).port }, 'the port is already in use'],
    [{ port: portBefore, tls: true }, '--diameter-cert'],
  ] as const;
  for (const [listen, words] of refusals) {
    const response = await put({ ...listing([], listen), np: { maxReports: 7 } });
    expect([response.status, (await response.json()).detail]).toEqual([400, expect.stringContaining(words)]);
  }
  expect(await server.call('GET', '/diameter/settings')).toEqual(before);
  expect([port(), await audited(), await a.isAlive()]).toEqual([portBefore, auditedBefore, true]);
  expect(codeOf((await greeted('b.test')).answer)).toBe(2001);
});

test('a new identity is announced on new connections, and turning it off closes them', async () => {
  const old = await greeted('a.test');
  await put({ node: { ...listing(['a.test']).node, originHost: 'pcrf.test' } });
  await old.closed;
  const renewed = await greeted('a.test');
  expect(renewed.answer.avps.get(AVP.originHost)).toBe('pcrf.test');
  expect(renewed.answer.avps.get(AVP.originStateId)).toBe(old.answer.avps.get(AVP.originStateId));

  await put(listing(['a.test'], null));
  await renewed.closed;
  expect([port(), await server.trpc.signalling.status.query()]).toEqual([undefined, null]);
});

test('a stored port that is taken at the next start is reported, and a flag overrides it', async () => {
  const first = await startTestServer();
  onTestFinished(() => first.stop());
  const taken = await takenPort();
  await first.services.db.setting.create({ data: { key: 'diameter', value: { listen: { port: taken.port } } } });
  const { openSignalling } = await import('@/server/diameter/open');
  const { flags } = first.services.signalling;

  const stuck = await openSignalling(first.services, flags);
  expect([stuck.port, stuck.problem]).toEqual([undefined, expect.stringContaining('already in use')]);
  await stuck.stop();
  const overridden = await openSignalling(first.services, { ...flags, port: 0, peers: ['flag.test'] });
  const peer = await greeted('flag.test', overridden.port);
  expect(codeOf(peer.answer)).toBe(2001);
  peer.socket.destroy();
  await overridden.stop();
  await expect(
    openSignalling(first.services, { ...flags, certFile: 'absent.pem', keyFile: 'absent.key' }),
  ).rejects.toThrow('--diameter-cert: absent.pem cannot be used: no such file.');
});
