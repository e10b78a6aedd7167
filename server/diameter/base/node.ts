import { randomInt } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { AddressInfo, Server, Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { avp, optional, type AvpList } from '../codec/avp';
import { AVP } from '../codec/dictionary';
import { FLAG, type Message } from '../codec/message';
import type { Identity } from './answers';
import { Applications, type Application } from './applications';
import { Connection, type Host, type Timing } from './connection';
import { NoAnswerError } from './link';
import { Peer, type PeerConfig } from './peer';
import { chooseRoute, type Destination } from './routing';
import { dial, listen, type ListenOptions, type TlsCredentials } from './transport';

const DEFAULT_TIMING: Timing = { watchdogMs: 30_000, answerMs: 5_000, redialMs: 500 };
/** RFC 6733's Tc. */
const LONGEST_REDIAL_MS = 30_000;

export interface NodeOptions {
  readonly identity: Identity;
  readonly logger: Logger;
  readonly timing?: Partial<Timing>;
  readonly credentials?: TlsCredentials | undefined;
  /** While it says no, another instance may be speaking under this identity, so no request is sent. */
  readonly maySpeak?: () => boolean;
}

export interface OutgoingRequest {
  readonly application: number;
  readonly command: number;
  readonly sessionId: string;
  readonly to: Destination;
  /** Session-Id, origin and destination are added to these. */
  readonly avps: AvpList;
  /** From `nextEndToEnd`, for a request that may have to be sent again under the same id. */
  readonly endToEnd?: number;
  readonly isRetransmission?: boolean;
}

/** Nothing was sent: no connected peer leads there. */
export class NoRouteError extends Error {
  override readonly name = 'NoRouteError';
}

interface NodeEvents {
  /** `restarted`: its Origin-State-Id has changed since it was last connected. */
  up: [peer: Peer, restarted: boolean];
  down: [peer: Peer];
  /** Somebody who never became a peer. */
  turnedAway: [address: string, reason: string];
  /** The bytes are only lent. */
  message: [direction: 'in' | 'out', frame: Buffer, peer: Peer | undefined];
}

/** A Diameter identity with its peers and applications. It knows nothing of Headroom, so it can play any role. */
export class DiameterNode extends EventEmitter<NodeEvents> {
  readonly identity: Identity;
  private readonly peersByHost = new Map<string, { peer: Peer; dialling: AbortController }>();
  private readonly connections = new Set<Connection>();
  private readonly dialled = new WeakSet<Connection>();
  private readonly host: Host;
  private server: Server | undefined;
  /** RFC 6733 3: the time in the high twelve bits keeps ids apart across a restart. */
  private endToEnd = (Math.floor(Date.now() / 1_000) % 0x1000) * 0x100000 + randomInt(0x100000);
  private sessionCount = 0;
  private readonly sessionEpoch = `${Math.floor(Date.now() / 1_000)};${randomInt(2 ** 32)}`;

  constructor(private readonly options: NodeOptions) {
    super();
    this.identity = options.identity;
    this.host = {
      identity: options.identity,
      timing: { ...DEFAULT_TIMING, ...options.timing },
      applications: new Applications(options.identity, options.logger),
      nextEndToEnd: () => this.nextEndToEnd(),
      findPeer: (originHost) => this.findPeer(originHost),
      observe: (direction, frame, peer) => this.emit('message', direction, frame, peer),
      opened: (peer, previous) =>
        this.emit('up', peer, previous !== undefined && previous.originStateId !== peer.capabilities?.originStateId),
      closed: (connection, peer, reason) => {
        this.connections.delete(connection);
        if (peer && !peer.link) this.emit('down', peer);
        if (!peer && !this.dialled.has(connection))
          this.emit('turnedAway', connection.link.socket.remoteAddress ?? '', reason);
      },
    };
  }

  get peers(): Peer[] {
    return [...this.peersByHost.values()].map(({ peer }) => peer);
  }

  /** Undefined unless it is listening. */
  get port(): number | undefined {
    return (this.server?.address() as AddressInfo | null | undefined)?.port;
  }

  findPeer(originHost: string): Peer | undefined {
    return this.peersByHost.get(originHost.toLowerCase())?.peer;
  }

  /** Add every application before the first peer connects. */
  serve(application: Application): this {
    this.host.applications.add(application);
    return this;
  }

  async listen(options: ListenOptions): Promise<void> {
    this.server = await listen(options, this.options.credentials, (socket) => this.adopt(socket));
  }

  /** Peers that are listed as before keep their connections. */
  setPeers(configs: readonly PeerConfig[]): void {
    const wanted = new Map(configs.map((config) => [config.originHost.toLowerCase(), config]));
    for (const [originHost, { peer, dialling }] of this.peersByHost) {
      if (wanted.has(originHost) && JSON.stringify(wanted.get(originHost)?.dial) === JSON.stringify(peer.config.dial))
        continue;
      dialling.abort();
      this.peersByHost.delete(originHost);
      for (const connection of this.connections) {
        if (peer.allLinks.includes(connection.link)) void connection.disconnect('It is no longer listed.');
      }
    }
    for (const [originHost, config] of wanted) {
      if (this.peersByHost.has(originHost)) continue;
      const entry = { peer: new Peer(config), dialling: new AbortController() };
      this.peersByHost.set(originHost, entry);
      void this.keepDialling(entry.peer, entry.dialling.signal);
    }
  }

  newSessionId(): string {
    return `${this.identity.originHost};${this.sessionEpoch};${++this.sessionCount}`;
  }

  nextEndToEnd(): number {
    return (this.endToEnd = (this.endToEnd + 1) >>> 0);
  }

  routeTo(application: number, to: Destination): Peer | undefined {
    return this.options.maySpeak?.() === false ? undefined : chooseRoute(this.peers, application, to);
  }

  /** Resolves with whatever answer comes, an error too. Rejects with a NoRouteError or a NoAnswerError. */
  async request({
    application,
    command,
    sessionId,
    to,
    avps,
    endToEnd,
    isRetransmission,
  }: OutgoingRequest): Promise<Message> {
    const peer = this.routeTo(application, to);
    if (!peer?.link) throw new NoRouteError(`No connected peer leads to ${to.host ?? to.realm}.`);
    const flags = FLAG.request | FLAG.proxiable | (isRetransmission ? FLAG.retransmitted : 0);
    const all = [
      avp(AVP.sessionId, sessionId),
      avp(AVP.originHost, this.identity.originHost),
      avp(AVP.originRealm, this.identity.originRealm),
      avp(AVP.destinationRealm, to.realm),
      optional(AVP.destinationHost, to.host),
      ...avps,
    ];
    try {
      return await peer.link.request(
        { flags, command, application, endToEnd: endToEnd ?? this.nextEndToEnd() },
        all,
        this.host.timing.answerMs,
      );
    } catch (error) {
      if (error instanceof NoAnswerError) peer.traffic.timeouts += 1;
      throw error;
    }
  }

  async stop(): Promise<void> {
    this.server?.close();
    for (const { dialling } of this.peersByHost.values()) dialling.abort();
    await Promise.all([...this.connections].map((connection) => connection.disconnect('Diameter has stopped here.')));
  }

  /** Takes a connection that somebody else's listener accepted. */
  adopt(socket: Socket): Connection {
    const connection = new Connection(this.host, socket);
    this.connections.add(connection);
    return connection;
  }

  private async keepDialling(peer: Peer, stopping: AbortSignal): Promise<void> {
    const { dial: address } = peer.config;
    const { redialMs, answerMs } = this.host.timing;
    for (let waitMs = redialMs; address && !stopping.aborted;) {
      if (peer.link) {
        waitMs = redialMs;
      } else {
        try {
          const signal = AbortSignal.any([stopping, AbortSignal.timeout(answerMs)]);
          const connection = this.adopt(await dial(peer.originHost, address, this.options.credentials, signal));
          this.dialled.add(connection);
          await connection.greet(peer);
          if (this.findPeer(peer.originHost) !== peer) await connection.disconnect('It is no longer listed.');
          waitMs = redialMs;
        } catch (error) {
          peer.lastProblem = error instanceof Error ? error.message : String(error);
          waitMs = Math.min(LONGEST_REDIAL_MS, 2 * waitMs);
        }
      }
      // Uneven, so that nodes that lost each other together do not come back in step.
      await sleep(waitMs * (0.5 + Math.random() / 2), undefined, { signal: stopping }).catch(() => undefined);
    }
  }
}
