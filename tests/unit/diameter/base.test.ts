import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { Handler } from '@/server/diameter/base/applications';
import { NoAnswerError } from '@/server/diameter/base/link';
import { NoRouteError, type DiameterNode, type NodeOptions } from '@/server/diameter/base/node';
import { avp, type AvpList } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { FLAG, withHopByHop, type Header } from '@/server/diameter/codec/message';
import {
  ACCEPT,
  heldAnswer,
  cerFrom,
  codeOf,
  connect,
  rawPeer,
  REALM,
  requestFrom,
  SILENCE,
  testNode,
} from '../../support/diameter';
import { hex } from '../../support/diameter-bytes';
import { scratchFolder } from '../../support/scratch';

function gxNode(name: string, handler: Handler = () => ACCEPT, options: Partial<NodeOptions> = {}) {
  const node = testNode(name, { ...options, timing: { answerMs: 60_000, ...options.timing } });
  onTestFinished(() => node.stop());
  return node.serve({
    id: APPLICATION.gx,
    handlerFor: (command) => (command === COMMAND.creditControl ? handler : undefined),
  });
}

async function listening(handler?: Handler, options: Partial<NodeOptions> = {}, port = 0) {
  const node = gxNode('server.test', handler, options);
  node.setPeers([{ originHost: 'A.test' }, { originHost: 'b.test' }]);
  await node.listen({ host: '127.0.0.1', port, tls: options.credentials !== undefined });
  return node;
}

async function greeted({ port }: DiameterNode, name = 'a.test') {
  const peer = await rawPeer(port);
  onTestFinished(() => void peer.socket.destroy());
  expect(codeOf(await peer.exchange(cerFrom(name)))).toBe(2001);
  return peer;
}

const ccr = (avps: AvpList = [], header: Partial<Header> = {}) =>
  requestFrom('a.test', COMMAND.creditControl, avps, { application: APPLICATION.gx, ...header });

const ask = (node: DiameterNode, host: string, avps: AvpList = []) =>
  node.request({
    application: APPLICATION.gx,
    command: COMMAND.creditControl,
    sessionId: 's',
    to: { realm: REALM, host },
    avps,
  });

describe('capabilities', () => {
  const bare = avp(AVP.authApplicationId, APPLICATION.gx);
  const grouped = avp(AVP.vendorSpecificApplicationId, [avp(AVP.vendorId, 10_415), bare]);

  test('the application may be bare, grouped, both, or that of a relay', async () => {
    const { port } = await listening();
    for (const offer of [[bare], [grouped], [bare, grouped], [avp(AVP.authApplicationId, 0xffffffff)]]) {
      const peer = await rawPeer(port);
      expect(codeOf(await peer.exchange(cerFrom('a.TEST', offer)))).toBe(2001);
      peer.socket.destroy();
    }
  });

  test.each([
    ['an unlisted peer', cerFrom('stranger.test'), 3010, FLAG.error],
    ['no common application', cerFrom('a.test', [avp(AVP.authApplicationId, 4)]), 5010, 0],
  ])('%s is told so and cut off', async (_name, cer, code, flags) => {
    const peer = await rawPeer((await listening()).port);
    const answer = await peer.exchange(cer);
    expect([codeOf(answer), answer.flags]).toEqual([code, flags]);
    await peer.closed;
  });

  test('whoever skips the exchange, or never begins it, is cut off unanswered', async () => {
    const { port } = await listening(undefined, { timing: { answerMs: 50 } });
    const [rude, mute] = [await rawPeer(port), await rawPeer(port)];
    rude.socket.write(ccr());
    await Promise.all([rude.closed, mute.closed]);
    expect(rude.inbox.unread).toEqual([]);
  });
});

describe('requests', () => {
  test('faulty ones get their codes, and the connection stays', async () => {
    const peer = await greeted(await listening(({ avps }) => ({ outcome: avps.require(AVP.resultCode) })));
    const overlong = ccr();
    overlong.writeUInt8(0xff, 27);
    const requests = [
      ccr([], { application: 4 }),
      ccr([], { command: 999 }),
      ccr([], { flags: 0xa0 }),
      ccr(),
      overlong,
      ccr([avp(AVP.resultCode, 2001)]),
    ];
    const codes = [];
    for (const request of requests) codes.push(codeOf(await peer.exchange(request)));
    expect(codes).toEqual([3007, 3001, 3008, 5005, 5014, 2001]);
  });

  test('split and joined ones are each answered, with their Proxy-Info', async () => {
    const peer = await greeted(await listening());
    const proxyInfo = avp(AVP.proxyInfo, [avp(AVP.originHost, 'proxy.test')]);
    const stream = Buffer.concat([1, 2, 3].map((hopByHop) => ccr([proxyInfo], { hopByHop })));
    const cut = stream.length - 7;
    const answers = [
      await peer.exchange(stream.subarray(0, cut)),
      await peer.inbox.next(),
      await peer.exchange(stream.subarray(cut)),
    ];
    expect(answers.map(({ hopByHop }) => hopByHop)).toEqual([1, 2, 3]);
    expect(answers[0]?.avps.get(AVP.proxyInfo)?.get(AVP.originHost)).toBe('proxy.test');
  });

  test.each([
    ['what is not Diameter', Buffer.from('GET / HTTP/1.1\r\n\r\n')],
    ['an oversized message', hex('01fffffc')],
  ])('%s closes that connection alone', async (_name, bytes) => {
    const server = await listening();
    const [culprit, bystander] = [await greeted(server, 'b.test'), await greeted(server)];
    culprit.socket.write(bytes);
    await culprit.closed;
    expect(codeOf(await bystander.exchange(ccr()))).toBe(2001);
  });

  test('a retransmission is served once, whether it comes during or after, and over any connection', async () => {
    const answer = heldAnswer();
    let served = 0;
    const server = await listening(() => ((served += 1), answer.promise));
    const [first, second, request] = [await greeted(server), await greeted(server, 'b.test'), ccr()];
    first.socket.write(Buffer.concat([request, withHopByHop(request, 900)]));
    await first.exchange(requestFrom('a.test', COMMAND.deviceWatchdog));
    answer.resolve(ACCEPT);
    const answers = [
      await first.inbox.next(),
      await first.inbox.next(),
      await second.exchange(withHopByHop(request, 901)),
    ];
    expect([served, answers.map(codeOf), answers[2]?.hopByHop]).toEqual([1, [2001, 2001, 2001], 901]);
  });

  test('"too busy" is not the answer to the retransmission as well', async () => {
    const outcomes = [3004, 2001];
    const peer = await greeted(await listening(() => Promise.resolve({ outcome: outcomes.shift()! })));
    const request = ccr();
    expect([codeOf(await peer.exchange(request)), codeOf(await peer.exchange(request))]).toEqual([3004, 2001]);
  });

  test('a flood is no longer read while too many are in hand, and none of it is lost', async () => {
    const answer = heldAnswer();
    const server = await listening(() => answer.promise);
    const peer = await greeted(server);
    peer.socket.write(Buffer.concat(Array.from({ length: 12_000 }, () => ccr())));
    await expect.poll(() => server.findPeer('a.test')?.link?.socket.isPaused()).toBe(true);
    expect(server.findPeer('a.test')?.traffic.requestsIn).toBeLessThan(12_000);
    answer.resolve(ACCEPT);
    await expect.poll(() => peer.inbox.unread.length).toBe(12_000);
  });

  test('ours fail at once when the peer has stopped reading, or is not there', async () => {
    const server = await listening();
    (await greeted(server)).socket.pause();
    const bulk = [avp(AVP.userLocationInfo, Buffer.alloc(1_000_000))];
    await expect(Promise.all(Array.from({ length: 12 }, () => ask(server, 'a.test', bulk)))).rejects.toThrow(
      'stopped reading',
    );
    await expect(ask(server, 'b.test')).rejects.toThrow(NoRouteError);
  });

  test('ours time out', async () => {
    const client = gxNode('a.test', undefined, { timing: { answerMs: 200, redialMs: 10 } });
    await connect(client, 'server.test', (await listening(() => SILENCE)).port);
    await expect(ask(client, 'server.test')).rejects.toThrow(NoAnswerError);
    expect(client.peers[0]?.traffic.timeouts).toBe(1);
  });
});

describe('connections', () => {
  test('a silent peer is asked once, then cut off', async () => {
    const server = await listening(undefined, { timing: { watchdogMs: 30 } });
    const peer = await greeted(server);
    await peer.closed;
    expect(peer.inbox.unread.map(({ command }) => command)).toEqual([COMMAND.deviceWatchdog]);
    expect(server.findPeer('a.test')?.lastProblem).toMatch(/watchdog/);
  });

  test('a request to disconnect is answered, and one is sent to a peer that is no longer listed', async () => {
    const server = await listening();
    const [leaving, unlisted] = [await greeted(server), await greeted(server, 'b.test')];
    expect(codeOf(await leaving.exchange(requestFrom('a.test', COMMAND.disconnectPeer)))).toBe(2001);
    await leaving.closed;
    server.setPeers([]);
    expect((await unlisted.inbox.next()).command).toBe(COMMAND.disconnectPeer);
  });

  test('a lost peer is dialled until it is back', async () => {
    const [server, client] = [await listening(), gxNode('a.test', undefined, { timing: { redialMs: 10 } })];
    await connect(client, 'server.test', server.port);
    server.setPeers([]);
    await expect.poll(() => client.peers[0]?.lastProblem).toMatch(/3010/);
    server.setPeers([{ originHost: 'a.test' }]);
    await once(client, 'up');
    expect([codeOf(await ask(client, 'server.test')), codeOf(await ask(server, 'a.test'))]).toEqual([2001, 2001]);
  });
});

test('under TLS, each end must hold a trusted certificate for its own name', async () => {
  const dir = scratchFolder();
  const certify = (name: string) => {
    const options = `-x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -keyout key -out cert -subj /CN=${name}`;
    execFileSync('openssl', ['req', ...options.split(' ')], { cwd: dir, stdio: 'ignore' });
    return { cert: readFileSync(join(dir, 'cert'), 'utf8'), key: readFileSync(join(dir, 'key'), 'utf8') };
  };
  const [ours, trusted, untrusted] = [certify('server.test'), certify('a.test'), certify('b.test')];
  const server = await listening(undefined, { credentials: { ...ours, ca: trusted.cert } });
  const dialling = (name: string, own: typeof ours, originHost = 'server.test') => {
    const node = gxNode(name, undefined, { credentials: { ...own, ca: ours.cert } });
    node.setPeers([{ originHost, dial: { address: '127.0.0.1', port: Number(server.port), tls: true } }]);
    return node;
  };
  const problemOf = (node: DiameterNode) => expect.poll(() => node.peers[0]?.lastProblem);

  const client = dialling('a.test', trusted);
  await once(client, 'up');
  expect(codeOf(await ask(client, 'server.test'))).toBe(2001);
  await problemOf(dialling('b.test', trusted)).toMatch(/3010/);
  await problemOf(dialling('b.test', untrusted)).toBeDefined();
  await problemOf(dialling('a.test', trusted, 'elsewhere.test')).toMatch(/does not match/);
  expect(server.findPeer('b.test')?.capabilities).toBeUndefined();
});
