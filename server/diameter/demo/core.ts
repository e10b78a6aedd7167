import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Network } from '@/server/engine';
import { repeat, UnavailableError, type Runtime } from '@/server/runtime';
import { Random } from '@/server/simulator/model/random';
import type { Identity } from '../base/answers';
import { DiameterNode } from '../base/node';
import type { PeerConfig } from '../base/peer';
import type { Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';
import { serveNpReports } from '../np/receiver';
import { SimulatedApplication } from './application';
import { SimulatedGateway, type Conduct } from './gateway';
import { People, type Place } from './people';
import { serveAsRoutingAgent } from './routing-agent';

const LOOPBACK = '127.0.0.1';
const REALM = 'demo.test';
/** The rest between one thing that a UE does and the next. */
const STEP_MS = 500;
const CONNECT_POLL_MS = 20;
/** The gateway fails one in so many of the RARs that ask something of it. */
const [REFUSES_EVERY, SILENT_EVERY] = [14, 75];

export interface DemoCoreOptions {
  /** Of Headroom's own node. */
  readonly headroom: Pick<Identity, 'originHost' | 'originRealm'>;
  readonly runtime: Pick<Runtime, 'read'>;
  readonly logger: Logger;
  readonly isPaused: () => boolean;
}

export interface DemoCore {
  /** For Headroom to dial. Their ports are new at each start, so they are not for storing. */
  readonly peers: readonly PeerConfig[];
  stop(): Promise<void>;
}

/**
 * A small core on loopback sockets: a gateway, an application, a routing agent and three PCRFs. They listen and
 * Headroom dials, so it needs no port of its own. UEs go only to cells that have an ECGI. Stop it before the PCRF.
 *
 *     const core = await startDemoCore({ headroom: node.identity, runtime, logger, isPaused });
 *     node.setPeers([...configured, ...core.peers]);
 */
export async function startDemoCore(options: DemoCoreOptions): Promise<DemoCore> {
  const { headroom, logger } = options;
  // A new id at each start tells Headroom that the last run's sessions are gone.
  const originStateId = Math.floor(Date.now() / 1_000);
  const nodeOf = (name: string): DiameterNode =>
    new DiameterNode({ identity: { originHost: `${name}.${REALM}`, originRealm: REALM, originStateId }, logger });
  const [gatewayNode, applicationNode, agent] = [nodeOf('gateway'), nodeOf('application'), nodeOf('routing-agent')];
  const pcrfs = ['pcrf-1', 'pcrf-2', 'pcrf-3'].map(nodeOf);
  const nodes = [gatewayNode, applicationNode, agent, ...pcrfs];
  const stopNodes = async (): Promise<void> => {
    await Promise.all(nodes.map((node) => node.stop()));
  };

  const toHeadroom = { realm: headroom.originRealm, host: headroom.originHost };
  const gateway = new SimulatedGateway(gatewayNode, toHeadroom);
  gateway.conduct = failingNowAndThen();
  const people = new People(gateway, new SimulatedApplication(applicationNode, toHeadroom), new Random('core'));
  serveAsRoutingAgent(agent, { pcrfs: pcrfs.map(({ identity }) => identity.originHost) });
  for (const pcrf of pcrfs) serveNpReports(pcrf, { aggregation: true, onReport: () => true });

  const caller = { originHost: headroom.originHost };
  try {
    for (const node of nodes) await node.listen({ host: LOOPBACK, port: 0 });
  } catch (error) {
    await stopNodes();
    throw error;
  }
  for (const node of [gatewayNode, applicationNode]) node.setPeers([caller]);
  for (const pcrf of pcrfs) pcrf.setPeers([caller, { originHost: agent.identity.originHost }]);
  agent.setPeers([caller, ...pcrfs.map(asPeer)]);

  const isConnected = (): boolean =>
    [gatewayNode, applicationNode].every((node) => node.findPeer(headroom.originHost)?.link);
  const stop = keepBusy(people, isConnected, options);
  return {
    peers: nodes.map(asPeer),
    // Together, so that a step that waits for an answer is cut short.
    stop: async () => {
      await Promise.all([stop(), stopNodes()]);
    },
  };
}

/** The UEs arrive even in a paused demo. The result stops them. */
function keepBusy(
  people: People,
  isConnected: () => boolean,
  { runtime, logger, isPaused }: DemoCoreOptions,
): () => Promise<void> {
  let haveArrived = false;
  return repeat(STEP_MS, async (stopping) => {
    while (!haveArrived && !isConnected() && !stopping.aborted) await sleep(CONNECT_POLL_MS);
    if (!isConnected() || (haveArrived && isPaused())) return;
    try {
      const places = await runtime.read(placesIn);
      await (haveArrived ? people.step(places) : people.arrive(places));
      haveArrived = true;
    } catch (error) {
      // The runtime reports its own outages.
      if (!(error instanceof UnavailableError)) logger.error({ err: error }, 'The simulated core missed a step');
    }
  });
}

function asPeer({ identity, port = 0 }: DiameterNode): PeerConfig {
  return { originHost: identity.originHost, dial: { address: LOOPBACK, port } };
}

function placesIn({ cells }: Network): Place[] {
  return [...cells.values()].flatMap(({ config: { ecgi }, congestion }) =>
    ecgi === undefined ? [] : [{ ecgi, isCongested: congestion.level > 0 }],
  );
}

/** Removals always succeed, or the rules of ended calls would pile up. */
function failingNowAndThen(): (request: Avps) => Conduct {
  let asked = 0;
  return (request) => {
    if (request.has(AVP.chargingRuleRemove)) return 'obey';
    asked += 1;
    if (asked % SILENT_EVERY === 0) return 'stay silent';
    return asked % REFUSES_EVERY === 0 ? 'refuse' : 'obey';
  };
}
