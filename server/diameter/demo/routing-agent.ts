import { createHash } from 'node:crypto';
import type { Answer } from '../base/answers';
import { NoAnswerError } from '../base/link';
import type { DiameterNode } from '../base/node';
import type { Peer } from '../base/peer';
import { avp } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import type { Message } from '../codec/message';
import { readImsi } from '../values/subscription';

const ANSWER_MS = 4_000;
/** RFC 6733 6.13: the redirect holds for this request alone. */
const DONT_CACHE = 0;

export interface RoutingOptions {
  /** The Origin-Hosts of those peers of the node that are PCRFs. */
  readonly pcrfs: readonly string[];
  /** What is done with a request that names no host. One that does is always passed on. */
  readonly mode?: 'proxy' | 'redirect';
  /** Chooses a subscriber's PCRF. Where it names none that is connected, the agent chooses. */
  readonly bind?: (imsi: string, apn: string) => string | undefined;
}

/** Makes a node a routing agent (TS 29.213 7.3), which binds each IMSI and APN to one PCRF. Call it before it has peers. */
export function serveAsRoutingAgent(node: DiameterNode, options: RoutingOptions): void {
  const route = (request: Message, from: Peer): Answer | Promise<Buffer> => {
    const { avps } = request;
    const self = node.identity.originHost.toLowerCase();
    if (avps.all(AVP.routeRecord).some((hop) => hop.toLowerCase() === self))
      throw new DiameterError(RESULT.loopDetected, 'The request has been here before.');

    const named = avps.get(AVP.destinationHost);
    const host = named ?? boundPcrf(node, options, avps);
    if (named !== undefined || options.mode !== 'redirect') return pass(node, request, from, host);
    return {
      outcome: RESULT.redirect,
      avps: [avp(AVP.redirectHost, `aaa://${host}`), avp(AVP.redirectHostUsage, DONT_CACHE)],
    };
  };
  node.serve({ id: APPLICATION.relay, handlerFor: () => route });
}

/** By rendezvous hashing: nothing is stored, and when a PCRF goes only its own subscribers move. */
function boundPcrf(node: DiameterNode, { pcrfs, bind }: RoutingOptions, avps: Avps): string {
  const imsi = readImsi(avps);
  if (imsi === undefined) throw new DiameterError(RESULT.unableToDeliver, 'The request names no host and no IMSI.');
  const apn = avps.get(AVP.calledStationId)?.toLowerCase() ?? '';
  const connected = pcrfs.filter((pcrf) => node.findPeer(pcrf)?.link);
  const drawOf = (pcrf: string): number =>
    createHash('sha256').update(`${imsi} ${apn} ${pcrf}`).digest().readUInt32BE();
  const wanted = bind?.(imsi, apn);
  const pcrf = connected.find((each) => each === wanted) ?? connected.sort((a, b) => drawOf(a) - drawOf(b))[0];
  if (pcrf === undefined) throw new DiameterError(RESULT.unableToDeliver, 'No PCRF is connected.');
  return pcrf;
}

/** RFC 6733 6.1.9: the end-to-end id stays, and Route-Record gets the peer that the request came from. */
async function pass(node: DiameterNode, request: Message, from: Peer, host: string): Promise<Buffer> {
  const link = node.findPeer(host)?.link;
  if (!link) throw new DiameterError(RESULT.unableToDeliver, `${host.slice(0, 255)} is not connected.`);
  const { flags, command, application, endToEnd, avps } = request;
  const onward = [
    ...avps.copy(() => true),
    avps.has(AVP.destinationHost) ? undefined : avp(AVP.destinationHost, host),
    avp(AVP.routeRecord, from.originHost),
  ];
  try {
    return (await link.request({ flags, command, application, endToEnd }, onward, ANSWER_MS)).bytes;
  } catch (error) {
    throw error instanceof NoAnswerError ? new DiameterError(RESULT.unableToDeliver, error.message) : error;
  }
}
