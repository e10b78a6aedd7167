import { pino } from 'pino';
import { expect, onTestFinished } from 'vitest';
import type { Answer } from '@/server/diameter/base/answers';
import type { DiameterNode } from '@/server/diameter/base/node';
import { avp, type AvpList } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { decodeMessage, isRequest, type Message } from '@/server/diameter/codec/message';
import { serveAsRoutingAgent } from '@/server/diameter/demo/routing-agent';
import { Np, serveNpReports, type NpLimits } from '@/server/diameter/np/np';
import type { ReceivingOptions } from '@/server/diameter/np/receiver';
import { NP_AVPS, type Report } from '@/server/diameter/np/reports';
import { npSettingsSchema } from '@/server/services/schemas/np';
import { codeOf, connect, REALM, testNode } from '../../support/diameter';
import type { TestServer } from '../../support/server';
import { attach, cell, parsed, report, resetCells } from '../fixtures';

export const [NRR, ARR, MUR] = [COMMAND.nonAggregatedReport, COMMAND.aggregatedReport, COMMAND.modifyUeContext];
export const ECGI = { a: '001-01-000000A', b: '001-01-000000B' };
/** Loads that put a cell at levels 0 to 3 of the shipped policy. */
const LOADS = [10, 81, 89, 95];

export async function freshNetwork(server: TestServer) {
  await server.services.signalling.stop();
  await resetCells(server, [cell('a', { ecgi: ECGI.a }), cell('b', { ecgi: ECGI.b }), cell('c')]);
  await server.services.db.$executeRaw`DELETE FROM peer_state`;
  const submit = (...commands: object[]) => server.services.runtime.submit(parsed(...commands));
  return {
    submit,
    /** No level sheds these, so they stay to be reported. */
    attach: (ues: number[], more = {}) =>
      submit(...ues.map((n) => attach(n, { arp: { level: 2 }, dlKbps: 0, ...more }))),
    setLevel: (level: number, ...cells: string[]) =>
      submit(...(cells.length > 0 ? cells : ['a']).map((id) => report(LOADS[level]!, { cell: id }))),
  };
}

/** A node that keeps what it sends, and stops with the test. */
export function watchedNode(name: string, answerMs = 60_000) {
  const node = testNode(name, { timing: { answerMs, redialMs: 20 } });
  const sent: Message[] = [];
  node.on('message', (direction, frame) => {
    const message = direction === 'out' ? decodeMessage(Buffer.from(frame)) : undefined;
    if (message?.application === APPLICATION.np) sent.push(message);
  });
  onTestFinished(() => node.stop());
  const requests = (command: number) => sent.filter((each) => isRequest(each) && each.command === command);
  const ask = async (command: number, host: string, avps: AvpList) => {
    const [sessionId, to] = [node.newSessionId(), { realm: REALM, host }];
    const answer = await node.request({
      application: APPLICATION.np,
      command,
      sessionId,
      to,
      avps: [...NP_AVPS, ...avps],
    });
    return { ...answer, code: codeOf(answer) };
  };
  return { name, node, sent, requests, ask };
}

export async function listenFor(node: DiameterNode, ...peers: string[]) {
  node.setPeers(peers.map((originHost) => ({ originHost })));
  await node.listen({ host: '127.0.0.1', port: 0 });
}

export function dial(node: DiameterNode, ...peers: DiameterNode[]) {
  node.setPeers(
    peers.map(({ identity, port }) => ({
      originHost: identity.originHost,
      dial: { address: '127.0.0.1', port: port! },
    })),
  );
  return expect.poll(() => node.peers.every(({ link }) => link), { interval: 5 }).toBe(true);
}

type Options = Partial<NpLimits> & { name?: string; answerMs?: number };

export async function startNp(server: TestServer, settings: object = {}, options: Options = {}) {
  const { name = 'rcaf.test', answerMs, ...limits } = options;
  const watched = watchedNode(name, answerMs);
  const errors: string[] = [];
  const logger = pino({ level: 'error' }, { write: (line) => void errors.push(line) });
  const settingsWith = (more: object) =>
    npSettingsSchema.parse({ reporting: true, maxDelayMs: 0, ...settings, ...more });
  const timing = { roundMs: 10, retryMs: 10, ...limits };
  const np = await Np.start({ ...server.services, logger }, watched.node, settingsWith({}), timing);
  onTestFinished(async () => {
    await np.stop();
    expect(errors).toEqual([]);
  });
  /** Until this many reports have been carried in all, and every answer has been dealt with. */
  const carried = async (reportsCarried: number) => {
    const state = () => {
      const answers = watched.node.peers.reduce((sum, { traffic }) => sum + traffic.answersIn + traffic.timeouts, 0);
      const asked = watched.node.peers.reduce((sum, { traffic }) => sum + traffic.requestsOut, 0);
      return { ...np.stats, unanswered: asked - answers };
    };
    await expect.poll(state, { interval: 5 }).toMatchObject({ reportsCarried, queued: 0, unanswered: 0 });
  };
  return { ...watched, np, carried, configure: (more: object) => np.configure(settingsWith(more)) };
}

/** A PCRF that runs the real receiving end. */
export function simulatedPcrf(name: string, options: Partial<ReceivingOptions> = {}) {
  const watched = watchedNode(name);
  const reports: Report[] = [];
  const unknown = new Set<string>();
  const onReport = (each: Report) => !unknown.has(each.imsi) && reports.push(each);
  serveNpReports(watched.node, { aggregation: true, onReport, ...options });
  return { ...watched, reports, unknown };
}

/** Somebody else's node, which knows none of Headroom's AVPs and answers as the test says. */
export function foreignPeer(name: string) {
  const watched = watchedNode(name);
  const accept = (avps: AvpList = []): Answer => ({ outcome: 2001, avps: [avp(AVP.pcrfAddress, name), ...avps] });
  const peer = {
    ...watched,
    received: [] as Message[],
    accept,
    react: (() => accept()) as (request: Message) => Answer | Buffer | Promise<Answer>,
  };
  watched.node.serve({
    id: APPLICATION.np,
    handlerFor: () => (request) => {
      peer.received.push(request);
      return peer.react(request);
    },
  });
  return peer;
}

export async function routingAgent(
  pcrfs: { name: string; node: DiameterNode }[],
  bind?: (ue: number, apn: string) => number,
  mode: 'proxy' | 'redirect' = 'proxy',
) {
  const { node } = watchedNode('dra.test');
  const names = pcrfs.map(({ name }) => name);
  serveAsRoutingAgent(node, {
    pcrfs: names,
    mode,
    bind: (imsi, apn) => bind && names[bind(Number(imsi.slice(5)), apn)],
  });
  await listenFor(node, 'rcaf.test', ...names);
  for (const pcrf of pcrfs) await connect(pcrf.node, 'dra.test', node.port);
  return node;
}

/** An RCAF that is connected straight to one foreign PCRF. */
export async function withForeignPcrf(server: TestServer, settings: object = {}, options: Options = {}) {
  const network = await freshNetwork(server);
  const pcrf = foreignPeer('pcrf.test');
  await listenFor(pcrf.node, 'rcaf.test');
  const rcaf = await startNp(server, settings, options);
  await dial(rcaf.node, pcrf.node);
  return { ...network, pcrf, rcaf };
}
