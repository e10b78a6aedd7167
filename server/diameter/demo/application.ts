import type { Answer } from '../base/answers';
import type { Handler } from '../base/applications';
import type { DiameterNode } from '../base/node';
import type { Destination } from '../base/routing';
import { avp, optional, type Avp, type AvpList } from '../codec/avp';
import { APPLICATION, AVP, COMMAND } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import type { Message } from '../codec/message';
import { MBR, writeRates } from '../values/qos';
import { granted, LOGOUT } from './client';

const MEDIA = {
  audio: { type: 0, dlKbps: 40, ulKbps: 40, port: 49_000 },
  video: { type: 1, dlKbps: 600, ulKbps: 600, port: 49_002 },
  data: { type: 2, dlKbps: 3_000, ulKbps: 100, port: 49_004 },
} as const;
const [INITIAL_REQUEST, SHARING_ENABLED, FLOW_ENABLED, BEARER_RELEASED] = [0, 0, 2, 4];
/** RFC 5737 keeps it for examples. It only ever appears in filters. */
const MEDIA_SERVER = '192.0.2.10';

export interface CallWish {
  /** The UE's address. */
  readonly ip: string;
  readonly media: readonly (keyof typeof MEDIA)[];
  /** Makes it push-to-talk. */
  readonly mcptt?: string;
  readonly gcs?: string;
  readonly sharesPriority?: boolean;
  /** Reservation-Priority, of which 15 is the best. */
  readonly priority?: number;
}

/** The Rx end of a P-CSCF or a push-to-talk server. */
export class SimulatedApplication {
  /** The ids of the calls that are up, and the PCRF of each. */
  readonly calls = new Map<string, Destination>();

  /** Before the node has peers. */
  constructor(
    private readonly node: DiameterNode,
    private readonly pcrf: Destination,
  ) {
    const handlers: Partial<Record<number, Handler>> = {
      [COMMAND.reAuth]: (request) => this.acknowledge(request),
      [COMMAND.abortSession]: (request) => {
        const answer = this.acknowledge(request);
        setImmediate(() => void this.hangUp(request.avps.require(AVP.sessionId)));
        return answer;
      },
    };
    node.serve({ id: APPLICATION.rx, handlerFor: (command) => handlers[command] });
  }

  /** The call's id, or undefined if it is refused. */
  async call(wish: CallWish): Promise<string | undefined> {
    const id = this.node.newSessionId();
    this.calls.set(id, this.pcrf);
    const answer = await this.ask(COMMAND.aa, id, this.pcrf, [
      avp(AVP.afApplicationIdentifier, wish.mcptt === undefined ? 'IMS Services' : 'MCPTT'),
      ...wish.media.map((kind, index) => describeMedia(wish, kind, index + 1)),
      avp(AVP.specificAction, BEARER_RELEASED),
      optional(AVP.reservationPriority, wish.priority),
      avp(AVP.framedIpAddress, wish.ip),
      optional(AVP.gcsIdentifier, wish.gcs),
      optional(AVP.mcpttIdentifier, wish.mcptt),
      avp(AVP.rxRequestType, INITIAL_REQUEST),
    ]);
    if (!answer) return void this.calls.delete(id);
    if (this.calls.has(id)) this.calls.set(id, { realm: this.pcrf.realm, host: answer.avps.get(AVP.originHost) });
    return id;
  }

  async hangUp(id: string): Promise<void> {
    const pcrf = this.calls.get(id);
    this.calls.delete(id);
    if (pcrf) await this.ask(COMMAND.sessionTermination, id, pcrf, [avp(AVP.terminationCause, LOGOUT)]);
  }

  private ask(command: number, sessionId: string, to: Destination, rest: AvpList): Promise<Message | undefined> {
    const avps = [avp(AVP.authApplicationId, APPLICATION.rx), ...rest];
    return granted(this.node, { application: APPLICATION.rx, command, sessionId, to, avps });
  }

  private acknowledge({ avps }: Message): Answer {
    if (this.calls.has(avps.require(AVP.sessionId))) return { outcome: RESULT.success };
    throw new DiameterError(RESULT.unknownSession, 'There is no such call.');
  }
}

function describeMedia({ ip, sharesPriority }: CallWish, kind: keyof typeof MEDIA, number: number): Avp {
  const { type, port, ...rates } = MEDIA[kind];
  return avp(AVP.mediaComponentDescription, [
    avp(AVP.mediaComponentNumber, number),
    avp(AVP.mediaSubComponent, [
      avp(AVP.flowNumber, 1),
      avp(AVP.flowDescription, `permit out 17 from ${MEDIA_SERVER} ${port} to ${ip} ${port}`),
      avp(AVP.flowDescription, `permit in 17 from ${ip} ${port} to ${MEDIA_SERVER} ${port}`),
    ]),
    avp(AVP.mediaType, type),
    ...writeRates(rates, MBR),
    avp(AVP.flowStatus, FLOW_ENABLED),
    optional(AVP.prioritySharingIndicator, sharesPriority ? SHARING_ENABLED : undefined),
  ]);
}
