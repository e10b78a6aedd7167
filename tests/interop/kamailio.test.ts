import { expect, onTestFailed, onTestFinished, test } from 'vitest';
import { attach, GATEWAY, newUe, nextPolicy, startPcrf } from '../support/diameter-pcrf';
import { sipPhone, startKamailio } from './kamailio';

const [CALLER_IP, CALLEE_IP] = ['127.0.0.11', '127.0.0.12'];

function sdp(ip: string, port: number) {
  const lines = ['v=0', `o=- 1 1 IN IP4 ${ip}`, 's=-', `c=IN IP4 ${ip}`, 't=0 0', `m=audio ${port} RTP/AVP 0`];
  return [...lines, 'b=AS:41', 'a=rtpmap:0 PCMU/8000', 'a=sendrecv', ''].join('\r\n');
}

const headers = (lines: string[], names: string) => lines.filter((line) => new RegExp(`^(${names}):`).test(line));

test('a SIP call through Kamailio makes and ends a QCI 1 bearer', async () => {
  const world = await startPcrf();
  onTestFinished(world.stop);
  world.node.setPeers([{ originHost: GATEWAY }, { originHost: 'kamailio.test' }]);
  const ue = await attach(world.gateway, await world.addCell(), { ue: { ...newUe(), ip: CALLER_IP } });
  const kamailio = await startKamailio('kamailio.test', Number(world.address.port));
  onTestFinished(kamailio.stop);
  onTestFailed(() => console.error(kamailio.log()));
  const [caller, callee] = [await sipPhone(), await sipPhone()];
  onTestFinished(caller.close);
  onTestFinished(callee.close);
  await expect.poll(kamailio.log).toMatch(/Peer localhost.* connected/);
  await expect.poll(() => world.node.findPeer('kamailio.test')?.link).toBeDefined();

  const [callerUri, calleeUri] = [`sip:ann@127.0.0.1:${caller.port}`, `sip:bob@127.0.0.1:${callee.port}`];
  const request = (method: string, sequence: number, more: string[], body?: string) => {
    const via = `Via: SIP/2.0/UDP 127.0.0.1:${caller.port};branch=z9hG4bK${method}`;
    const dialog = [`From: <${callerUri}>;tag=ann`, 'Call-ID: one', `CSeq: ${sequence} ${method}`];
    const start = [`${method} ${calleeUri} SIP/2.0`, via, 'Max-Forwards: 9', `Contact: <${callerUri}>`];
    caller.send(kamailio.sipPort, [...start, ...dialog, ...more], body);
  };
  const to = `To: <${calleeUri}>;tag=bob`;
  const accept = async (method: string, body?: string) => {
    const echoed = headers(await callee.receive(method), 'Via|Record-Route|From|Call-ID|CSeq');
    callee.send(kamailio.sipPort, ['SIP/2.0 200 OK', ...echoed, to, `Contact: <${calleeUri}>`], body);
  };

  request('INVITE', 1, [`To: <${calleeUri}>`], sdp(CALLER_IP, 36_100));
  await accept('INVITE', sdp(CALLEE_IP, 36_000));
  const route = headers(await caller.receive('SIP/2.0 200'), 'Record-Route').map((line) => line.replace('Record-', ''));
  request('ACK', 1, [to, ...route]);
  await callee.receive('ACK');

  const { installed } = await nextPolicy(world.gateway, ue);
  const filter = `permit out 17 from ${CALLEE_IP} 36000 to ${CALLER_IP} 36100`;
  expect(installed).toMatchObject([{ qci: 1, gbrKbps: 41 }]);
  expect(installed[0]?.filters.toSorted()).toEqual([
    [filter, 1],
    [filter, 2],
  ]);
  expect((await world.session(ue.id))?.bearers.map(({ qci }) => qci)).toEqual([9, 1]);

  request('BYE', 2, [to, ...route]);
  await accept('BYE');
  expect((await nextPolicy(world.gateway, ue)).removed).toEqual([installed[0]?.name]);
  expect((await world.session(ue.id))?.bearers.map(({ qci }) => qci)).toEqual([9]);
});
