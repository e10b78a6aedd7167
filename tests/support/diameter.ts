import { once } from 'node:events';
import net from 'node:net';
import { pino } from 'pino';
import { outcomeOf, type Answer } from '@/server/diameter/base/answers';
import { DiameterNode, type NodeOptions } from '@/server/diameter/base/node';
import { avp, type AvpList } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { Framer } from '@/server/diameter/codec/framer';
import { decodeMessage, encodeMessage, FLAG, type Header, type Message } from '@/server/diameter/codec/message';

export const REALM = 'test';

export function testNode(originHost: string, options: Partial<NodeOptions> = {}, originStateId = 1) {
  const identity = { originHost, originRealm: REALM, originStateId };
  return new DiameterNode({ identity, logger: pino({ level: 'silent' }), ...options });
}

export async function connect(node: DiameterNode, originHost: string, port: number | undefined) {
  node.setPeers([{ originHost, dial: { address: '127.0.0.1', port: Number(port) } }]);
  await once(node, 'up');
}

/** Things that come one after another, each taken once. */
export class Inbox<Item> {
  readonly unread: Item[] = [];
  private readonly readers: ((item: Item) => void)[] = [];

  put(item: Item) {
    const reader = this.readers.shift();
    if (reader) reader(item);
    else this.unread.push(item);
  }

  next(): Promise<Item> {
    const item = this.unread.shift();
    return item === undefined ? new Promise((resolve) => this.readers.push(resolve)) : Promise.resolve(item);
  }
}

export const ACCEPT: Answer = { outcome: 2001 };
export const SILENCE = new Promise<Answer>(() => undefined);

/** An answer that comes when the test says. */
export function heldAnswer() {
  const answers = new Inbox<Answer>();
  return { promise: answers.next(), resolve: (answer: Answer) => answers.put(answer) };
}

/** A gateway or an application that does as the test says. */
export async function scriptedPeer(name: string, application: number, server: DiameterAddress, originStateId = 1) {
  const node = testNode(name, { timing: { answerMs: 60_000 } }, originStateId);
  const inboxes = new Map<string, Inbox<Message>>();
  const inbox = (session: string) => inboxes.get(session) ?? inboxes.set(session, new Inbox()).get(session)!;
  /** How it answers the requests about a session, where it does not simply accept them. */
  const reactions = new Map<string, (request: Message) => Answer | Promise<Answer>>();
  node.serve({
    id: application,
    handlerFor: () => (request) => {
      const session = request.avps.require(AVP.sessionId);
      inbox(session).put(request);
      return reactions.get(session)?.(request) ?? ACCEPT;
    },
  });
  await connect(node, server.originHost, server.port);
  const ask = async (command: number, sessionId: string, avps: AvpList, endToEnd?: number) => {
    const to = { realm: REALM, host: server.originHost };
    const all = [avp(AVP.authApplicationId, application), ...avps];
    const answer = await node.request({ application, command, sessionId, to, avps: all, endToEnd });
    return { ...answer, code: codeOf(answer) };
  };
  return { node, inbox, reactions, ask };
}
export type ScriptedPeer = Awaited<ReturnType<typeof scriptedPeer>>;

export interface DiameterAddress {
  readonly originHost: string;
  readonly port: number | undefined;
}

/** The Result-Code or the Experimental-Result-Code. */
export function codeOf(answer: Message) {
  const outcome = outcomeOf(answer);
  return typeof outcome === 'object' ? outcome.experimental : outcome;
}

let lastId = 0;

export function requestFrom(name: string, command: number, avps: AvpList = [], header: Partial<Header> = {}) {
  lastId += 1;
  return encodeMessage(
    { flags: FLAG.request, command, application: 0, hopByHop: lastId, endToEnd: lastId, ...header },
    [avp(AVP.originHost, name), avp(AVP.originRealm, REALM), ...avps],
  );
}

export function cerFrom(name: string, offer: AvpList = [avp(AVP.authApplicationId, APPLICATION.gx)]) {
  return requestFrom(name, COMMAND.capabilitiesExchange, offer);
}

/** A bare socket, for bytes that our own stack would never send. */
export async function rawPeer(port: number | undefined) {
  const socket = net.connect(Number(port), '127.0.0.1').setNoDelay(true);
  const [framer, inbox] = [new Framer(), new Inbox<Message>()];
  socket.on('data', (chunk: Buffer) => framer.push(chunk, (frame) => inbox.put(decodeMessage(frame))));
  socket.on('error', () => undefined);
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'connect');
  const exchange = (bytes: Buffer) => {
    socket.write(bytes);
    return inbox.next();
  };
  return { socket, inbox, closed, exchange };
}
