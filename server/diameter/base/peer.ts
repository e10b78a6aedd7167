import type { Capabilities } from './capabilities';
import type { Link } from './link';

const MOST_LINKS = 8;

export interface PeerConfig {
  readonly originHost: string;
  /** Left out, we wait for it to connect. */
  readonly dial?: { readonly address: string; readonly port: number; readonly tls?: boolean | undefined } | undefined;
}

export interface Traffic {
  requestsIn: number;
  requestsOut: number;
  answersIn: number;
  answersOut: number;
  /** Requests of ours that got no answer. */
  timeouts: number;
}

/**
 * A listed peer, connected or not. It may hold several connections, and requests take the newest. That spares an
 * election when both ends dial at once, and lets a restarted peer in before its dead connection has been noticed.
 */
export class Peer {
  readonly originHost: string;
  readonly traffic: Traffic = { requestsIn: 0, requestsOut: 0, answersIn: 0, answersOut: 0, timeouts: 0 };
  /** As last exchanged. */
  capabilities: Capabilities | undefined;
  /** When it last came up or went down. */
  since = Date.now();
  lastProblem: string | undefined;
  private links: Link[] = [];

  constructor(readonly config: PeerConfig) {
    this.originHost = config.originHost.toLowerCase();
  }

  get link(): Link | undefined {
    return this.links.at(-1);
  }

  get allLinks(): readonly Link[] {
    return this.links;
  }

  join(link: Link, capabilities: Capabilities): void {
    if (!this.link) this.since = Date.now();
    this.links = [...this.links, link];
    this.capabilities = capabilities;
    this.lastProblem = undefined;
    if (this.links.length > MOST_LINKS) this.links[0]?.close('It has opened too many connections.');
  }

  leave(link: Link, reason: string): void {
    this.links = this.links.filter((other) => other !== link);
    this.lastProblem = reason;
    if (!this.link) this.since = Date.now();
  }
}
