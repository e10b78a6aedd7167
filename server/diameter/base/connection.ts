import type { Socket } from 'node:net';
import { avp, type AvpList } from '../codec/avp';
import { APPLICATION, AVP, COMMAND } from '../codec/dictionary';
import { DiameterError, isSuccess, RESULT } from '../codec/errors';
import { MAX_MESSAGE_BYTES } from '../codec/framer';
import { decodeHeader, decodeMessage, FLAG, isRequest, type Header, type Message } from '../codec/message';
import { answerTo, encodeAnswer, leniently, outcomeOf, type Answer, type Identity } from './answers';
import type { Applications } from './applications';
import { haveCommonApplication, offerCapabilities, readCapabilities, type Capabilities } from './capabilities';
import { Link } from './link';
import type { Peer } from './peer';
import type { Reply } from './recent-answers';
import { mayGoBy } from './transport';

/** Whoever has not yet said who it is gets no more than a CER needs. */
const MAX_STRANGER_BYTES = 16_384;
const DISCONNECT_WAIT_MS = 500;
const REBOOTING = 0;

export interface Timing {
  /** RFC 3539's Tw: this much silence brings a watchdog request, and twice as much ends the connection. */
  readonly watchdogMs: number;
  readonly answerMs: number;
  /** The first wait before dialling again. It doubles with each failure. */
  readonly redialMs: number;
}

/** What a connection needs of its node. */
export interface Host {
  readonly identity: Identity;
  readonly timing: Timing;
  readonly applications: Applications;
  nextEndToEnd(): number;
  findPeer(originHost: string): Peer | undefined;
  observe(direction: 'in' | 'out', frame: Buffer, peer: Peer | undefined): void;
  opened(peer: Peer, previous: Capabilities | undefined): void;
  closed(connection: Connection, peer: Peer | undefined, reason: string): void;
}

/** RFC 6733 section 5 on one link: capabilities, watchdog and disconnection. */
export class Connection {
  readonly link: Link;
  /** Set once capabilities have been exchanged. */
  private peer: Peer | undefined;
  private watchdog: NodeJS.Timeout;
  /** Requests that came in the same read as the CEA, and must wait for it to be looked at. */
  private greeting: Promise<void> | undefined;

  constructor(
    private readonly host: Host,
    socket: Socket,
  ) {
    this.link = new Link(socket, {
      serve: (frame) => (this.greeting ? this.greeting.then(() => this.serve(frame)) : this.serve(frame)),
      observe: (direction, frame) => this.observe(direction, frame),
      closed: (reason) => {
        clearTimeout(this.watchdog);
        this.peer?.leave(this.link, reason);
        host.closed(this, this.peer, reason);
      },
    });
    this.link.framer.maxBytes = MAX_STRANGER_BYTES;
    this.watchdog = setTimeout(
      () => this.link.close('It did not exchange capabilities in time.'),
      host.timing.answerMs,
    );
  }

  /** For the end that dialled. Rejects, with the connection closed, unless it is that very peer and it accepts us. */
  greet(peer: Peer): Promise<void> {
    this.link.framer.maxBytes = MAX_MESSAGE_BYTES;
    const greeting = this.ask(COMMAND.capabilitiesExchange, this.offer(), this.host.timing.answerMs)
      .then((answer) => {
        const outcome = outcomeOf(answer);
        if (outcome === RESULT.unknownPeer)
          throw new Error(`It does not list ${this.host.identity.originHost} as a peer (3010).`);
        if (!isSuccess(outcome))
          throw new Error(`It refused the capabilities exchange with ${JSON.stringify(outcome)}.`);
        const capabilities = readCapabilities(answer.avps);
        if (capabilities.originHost !== peer.originHost)
          throw new Error(`${capabilities.originHost} answered in its place.`);
        this.open(peer, capabilities);
      })
      .catch((error: unknown) => {
        this.link.close(error instanceof Error ? error.message : String(error));
        throw error;
      });
    this.greeting = greeting.catch(() => undefined).then(() => (this.greeting = undefined));
    return greeting;
  }

  async disconnect(reason: string): Promise<void> {
    if (this.peer)
      await this.ask(COMMAND.disconnectPeer, [avp(AVP.disconnectCause, REBOOTING)], DISCONNECT_WAIT_MS).catch(
        () => undefined,
      );
    this.link.close(reason);
  }

  private serve(frame: Buffer): Reply | undefined {
    if (this.link.isClosed) return undefined;
    const header = decodeHeader(frame);
    if (!this.peer && header.command !== COMMAND.capabilitiesExchange) {
      this.link.close('It sent a request before exchanging capabilities.');
      return undefined;
    }
    try {
      const request = decodeMessage(frame);
      if (request.flags & FLAG.error)
        throw new DiameterError(RESULT.invalidHeaderBits, 'A request cannot have the E bit.');
      return this.route(request);
    } catch (error) {
      if (!(error instanceof DiameterError)) throw error;
      const avps = header.command === COMMAND.capabilitiesExchange ? this.offer() : [];
      this.answer(
        header,
        leniently(() => decodeMessage(frame)),
        answerTo(error, avps),
      );
      if (!this.peer) this.link.close(error.message);
      return undefined;
    }
  }

  private route(request: Message): Reply | undefined {
    if (request.command === COMMAND.capabilitiesExchange || !this.peer) {
      this.welcome(request);
    } else if (request.command === COMMAND.deviceWatchdog) {
      this.answer(request, request, {
        outcome: RESULT.success,
        avps: [avp(AVP.originStateId, this.host.identity.originStateId)],
      });
    } else if (request.command === COMMAND.disconnectPeer) {
      this.answer(request, request, { outcome: RESULT.success });
      this.link.close('It disconnected.');
    } else if (request.application === APPLICATION.base) {
      throw new DiameterError(RESULT.commandUnsupported, `Command ${request.command} is not served here.`);
    } else {
      return this.host.applications.serve(request, this.peer);
    }
    return undefined;
  }

  private welcome(request: Message): void {
    const capabilities = readCapabilities(request.avps);
    const peer = this.host.findPeer(capabilities.originHost);
    if (!peer || peer !== (this.peer ?? peer)) {
      throw new DiameterError(RESULT.unknownPeer, `${capabilities.originHost.slice(0, 255)} is not a listed peer.`);
    }
    if (!mayGoBy(this.link.socket, peer.originHost)) {
      throw new DiameterError(RESULT.unknownPeer, `The certificate shown is not that of ${peer.originHost}.`);
    }
    if (!haveCommonApplication(this.host.applications.ids, capabilities.applications)) {
      peer.lastProblem = 'It offered no application that is served here.';
      throw new DiameterError(
        RESULT.noCommonApplication,
        `${peer.originHost} offered no application that is served here.`,
      );
    }
    this.answer(request, request, { outcome: RESULT.success, avps: this.offer() });
    if (!this.peer) this.open(peer, capabilities);
  }

  private open(peer: Peer, capabilities: Capabilities): void {
    if (this.link.isClosed) throw new Error('It closed the connection.');
    const previous = peer.capabilities;
    this.peer = peer;
    this.link.framer.maxBytes = MAX_MESSAGE_BYTES;
    peer.join(this.link, capabilities);
    this.watch();
    this.host.opened(peer, previous);
  }

  private watch(): void {
    clearTimeout(this.watchdog);
    if (this.link.isClosed) return;
    const { watchdogMs } = this.host.timing;
    const quietMs = performance.now() - this.link.heardAt;
    if (quietMs < watchdogMs) {
      this.watchdog = setTimeout(() => this.watch(), watchdogMs - quietMs);
      return;
    }
    const { heardAt } = this.link;
    void this.ask(COMMAND.deviceWatchdog, [avp(AVP.originStateId, this.host.identity.originStateId)], watchdogMs)
      .catch(() => undefined)
      .then(() => (this.link.heardAt > heardAt ? this.watch() : this.link.close('It stopped answering the watchdog.')));
  }

  private offer(): AvpList {
    return offerCapabilities(
      this.host.identity,
      this.link.socket.localAddress ?? '127.0.0.1',
      this.host.applications.ids,
    );
  }

  private ask(command: number, avps: AvpList, timeoutMs: number): Promise<Message> {
    const { originHost, originRealm } = this.host.identity;
    const header = { flags: FLAG.request, command, application: APPLICATION.base, endToEnd: this.host.nextEndToEnd() };
    return this.link.request(
      header,
      [avp(AVP.originHost, originHost), avp(AVP.originRealm, originRealm), ...avps],
      timeoutMs,
    );
  }

  private answer(header: Header, request: Message | undefined, answer: Answer): void {
    this.link.send(encodeAnswer(header, request?.avps, this.host.identity, answer));
  }

  private observe(direction: 'in' | 'out', frame: Buffer): void {
    const kind = isRequest({ flags: frame.readUInt8(4) }) ? 'requests' : 'answers';
    if (this.peer) this.peer.traffic[`${kind}${direction === 'in' ? 'In' : 'Out'}`] += 1;
    this.host.observe(direction, frame, this.peer);
  }
}
