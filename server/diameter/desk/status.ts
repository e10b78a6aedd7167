import type { Peer } from '../base/peer';
import type { Listening } from '../listener';
import { describeOutcome, nameOfApplication } from '../trace/names';
import type { ErrorCount, Second } from '../trace/tally';
import type { DiameterSettings } from '@/server/services/schemas/diameter';
import type { NpStats } from '@/server/services/schemas/np';
import type { SignallingContext, Stranger } from './signalling';

export interface PeerStatus {
  readonly originHost: string;
  readonly connected: boolean;
  readonly since: number;
  /** "192.0.2.1:3868". Null for a peer that connects to us. */
  readonly dials: string | null;
  readonly product: string | null;
  readonly applications: string[];
  readonly lastProblem: string | null;
  readonly messagesIn: number;
  readonly messagesOut: number;
  readonly timeouts: number;
}

export interface SignallingStatus {
  readonly originHost: string;
  readonly listening: Listening | undefined;
  readonly problem: string | undefined;
  readonly peers: PeerStatus[];
  readonly strangers: Stranger[];
  readonly sessions: number;
  readonly calls: number;
  readonly seconds: Second[];
  readonly errors: (Omit<ErrorCount, 'outcome'> & { readonly code: number; readonly name: string })[];
  readonly np: NpStats;
}

export interface SettingsView extends DiameterSettings {
  readonly hasSimulatedCore: boolean;
  /** What flags of `serve` have set, and so cannot be changed here. */
  readonly fixed: {
    readonly port: number | null;
    readonly host: string | null;
    readonly tls: boolean;
    readonly peers: string[];
    readonly hasCertificate: boolean;
  };
}

/** Null while Diameter is off. */
export function getStatus(context: SignallingContext): SignallingStatus | null {
  const { stack, listening, problem, strangers, trace } = context.signalling;
  if (!stack) return null;
  const { node, pcrf, np } = stack;
  return {
    originHost: node.identity.originHost,
    listening,
    problem,
    peers: listPeers(context),
    strangers: strangers.filter(({ originHost }) => originHost === undefined || !node.findPeer(originHost)),
    sessions: pcrf.registry.size,
    calls: pcrf.registry.callCount,
    seconds: trace.tally.lastMinute(Date.now()),
    errors: trace.tally.errors.map(({ outcome, ...error }) => ({ ...error, ...describeOutcome(outcome) })),
    np: np.stats,
  };
}

export function listPeers({ signalling }: SignallingContext): PeerStatus[] {
  return (signalling.stack?.node.peers ?? [])
    .map(describePeer)
    .sort((a, b) => a.originHost.localeCompare(b.originHost));
}

export function getSettings({ kind, signalling: { settings, flags } }: SignallingContext): SettingsView {
  const { port = null, host = null, tls, peers, certFile } = flags;
  return {
    ...settings,
    hasSimulatedCore: kind === 'demo',
    fixed: { port, host, tls, peers: [...peers], hasCertificate: certFile !== undefined },
  };
}

function describePeer({ originHost, link, since, config, capabilities, lastProblem, traffic }: Peer): PeerStatus {
  return {
    originHost,
    connected: link !== undefined,
    since,
    dials: config.dial ? `${config.dial.address}:${config.dial.port}` : null,
    product: capabilities?.productName ?? null,
    applications: capabilities?.applications.map(nameOfApplication) ?? [],
    lastProblem: lastProblem ?? null,
    messagesIn: traffic.requestsIn + traffic.answersIn,
    messagesOut: traffic.requestsOut + traffic.answersOut,
    timeouts: traffic.timeouts,
  };
}
