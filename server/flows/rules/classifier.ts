import { SECOND_MS } from '@/lib/time';
import type { Bearer, Session } from '@/server/engine';
import { explainMatch, matches, toPacket, type Filter, type Packet } from '@/server/filters';
import type { Sighting } from '../schemas/commands';
import type { Classifier } from '../schemas/facts';
import type { TraceStep, Trigger, Verdict } from '../schemas/result';
import type { MapEntry } from '../schemas/rules';
import type { PolicyFlow, SessionPlane } from '../state/model';
import type { UserPlane } from '../state/user-plane';
import { carrierOf, defaultBearerOf } from './carriers';
import { withoutIdleFilters } from './expiry';
import { entryMatching, flowFollowingMap, mapFor, policyNamed } from './maps';
import { checkToken } from './tokens';

export interface Question extends Sighting {
  readonly session: Session;
  readonly now: number;
  /** The bearer, and the flow if it named one, that the UE chose for an uplink packet. */
  readonly sentOn?: { readonly bearer: Bearer; readonly flow?: string | undefined } | undefined;
}

export interface Trace {
  /** Up to the one that decided. */
  readonly steps: readonly TraceStep[];
  readonly verdict: Verdict;
  /** Undefined unless it is carried. */
  readonly bearer: Bearer | undefined;
  readonly flow: PolicyFlow | undefined;
  readonly filter: Filter | undefined;
  readonly trigger: Trigger | undefined;
}

interface Setting extends Question {
  readonly plane: UserPlane;
  readonly state: SessionPlane;
  readonly entries: readonly MapEntry[];
  readonly packet: Packet | undefined;
}

type Finding = Omit<TraceStep, 'by'> & { flowId?: string | undefined; bearer?: Bearer | undefined; filter?: Filter };

const ABSENT: Finding = { outcome: 'ABSENT' };

const STAGES: [Classifier, (setting: Setting) => Finding][] = [
  ['TOKEN', byToken],
  ['SENDER', ({ sentOn }) => (sentOn ? { outcome: 'MATCH', bearer: sentOn.bearer, flowId: sentOn.flow } : ABSENT)],
  ['LABEL', byLabel],
  ['FILTER', byFilter],
  ['DESCRIPTOR', byDescriptor],
  ['MAP', byMap],
  ['OWN_POLICY', byOwnPolicy],
  ['DEFAULT_BEARER', () => ({ outcome: 'MATCH' })],
];

/** Where a packet would go, step by step. It changes nothing. */
export function trace(plane: UserPlane, question: Question): Trace {
  const { session, header, direction } = question;
  const state = plane.of(session.id);
  const entries = (state.connection && mapFor(plane.rules, state.connection.dataNetwork)?.entries) ?? [];
  const setting = { ...question, plane, state, entries, packet: header && toPacket(header) };
  const steps: TraceStep[] = [];
  for (const [by, stage] of STAGES) {
    const { flowId, bearer: chosen, filter, ...step } = stage(setting);
    // One packet asks for one policy at most.
    const earlier = steps.find(({ trigger }) => trigger)?.trigger;
    steps.push({ by, ...step, ...(earlier && { trigger: undefined }) });
    if (step.outcome !== 'MATCH' && step.outcome !== 'REJECTED') continue;

    const id = flowId ?? (chosen && onlyFlowOn(chosen));
    const flow = state.flows.find((each) => each.id === id);
    const isShut = direction === 'downlink' && flow?.tokens?.downlinkShut;
    const fate = step.outcome === 'REJECTED' ? 'REJECTED' : isShut ? 'SHUT' : 'CARRIED';
    const carrier = chosen ?? (flow && carrierOf(session, state.flows, flow.id)) ?? defaultBearerOf(session);
    const verdict = { fate, by, flow: id, policy: flow?.policy, token: step.token } as const;
    return { steps, verdict, bearer: fate === 'CARRIED' ? carrier : undefined, flow, filter, trigger: earlier };
  }
  throw new Error('The default bearer takes every packet');
}

function onlyFlowOn({ isDefault, flows }: Bearer): string | undefined {
  return !isDefault && flows.length === 1 ? flows[0]?.id : undefined;
}

function taken(flow: PolicyFlow | undefined): Finding {
  return flow ? { outcome: 'MATCH', flowId: flow.id, policy: flow.policy } : { outcome: 'NO_MATCH' };
}

/** A bad token is never passed over: that would let a forger fall back on the filters. */
function byToken({ plane, session, token, direction, now }: Setting): Finding {
  if (token === undefined) return ABSENT;
  const { verdict, flow } = checkToken(plane, session.id, token, direction, now);
  return { ...(flow ? taken(flow) : { outcome: 'REJECTED' }), token: verdict };
}

function byLabel(setting: Setting): Finding {
  const { qfi, state, entries, direction } = setting;
  if (qfi === undefined) return ABSENT;
  const flow = state.flows.find((each) => each.qfi === qfi);
  const entry = entries.find((each) => each.qfi === qfi);
  if (flow || !entry) return { ...taken(flow), qfi };
  return { ...byEntry(setting, entry, direction === 'uplink' ? 'MARKER' : undefined), qfi };
}

function byFilter({ state, packet, direction, session, now }: Setting): Finding {
  const templates = withoutIdleFilters(state, now);
  if (!packet || templates.length === 0) return ABSENT;
  const { trials, filter } = explainMatch(templates, packet, direction);
  if (!filter) return { outcome: 'NO_MATCH', trials };
  const bearer = session.bearers.find(({ id }) => id === filter.bearer);
  return { outcome: 'MATCH', trials, filter, bearer, flowId: filter.owner };
}

function byDescriptor({ state, packet, direction }: Setting): Finding {
  const flows = state.flows.filter(({ descriptors }) => descriptors.length > 0);
  if (!packet || flows.length === 0) return ABSENT;
  return taken(flows.find(({ descriptors }) => descriptors.some((each) => matches(each, packet, direction))));
}

function byMap(setting: Setting): Finding {
  const { entries, packet, direction } = setting;
  if (!packet || entries.length === 0) return ABSENT;
  const entry = entryMatching(entries, packet, direction);
  return entry ? byEntry(setting, entry, 'DETECTION') : { outcome: 'NO_MATCH' };
}

function byOwnPolicy({ state }: Setting): Finding {
  const flow = state.flows.find(({ way }) => way === 'SESSION');
  return flow ? taken(flow) : ABSENT;
}

function byEntry(setting: Setting, entry: MapEntry, way: 'MARKER' | 'DETECTION' | undefined): Finding {
  const flow = flowFollowingMap(setting.state.flows, entry.policy);
  const trigger = !flow && way ? triggerFor(setting, entry.policy, way) : undefined;
  return { ...taken(flow), entry: setting.entries.indexOf(entry), policy: entry.policy, trigger };
}

function triggerFor({ plane: { rules }, state, now }: Setting, policy: string, way: 'MARKER' | 'DETECTION'): Trigger {
  const last = state.ended.find((flow) => flow.policy === policy);
  const wasDenied = last !== undefined && last.ending !== 'RELEASED' && last.ending !== 'IDLE';
  const held = wasDenied && now < last.endedAt + rules.settings.retryAfterSeconds * SECOND_MS;
  if (state.connection?.preAuthorised.includes(policy) && policyNamed(rules, policy)?.preAuthorised) {
    return { policy, way: 'PRE_AUTHORISED', insteadOf: way, packetsToGo: 0, held };
  }
  const seen = 1 + (state.suspects.find((suspect) => suspect.policy === policy)?.packets ?? 0);
  return {
    policy,
    way,
    packetsToGo: way === 'MARKER' ? 0 : Math.max(0, rules.settings.detectAfterPackets - seen),
    held,
  };
}
