import { SECOND_MS } from '@/lib/time';
import { accessOf, bearerName, done, misaddressed, sessionOf, type RefusalReason, type Ue } from '@/server/engine';
import type { Components } from '@/server/filters';
import { termsOn } from '../rules/access';
import { carrierOf } from '../rules/carriers';
import { mayGoBestEffort, place, type Placement } from '../rules/fallback';
import { gatewayByRule } from '../rules/gateways';
import { labelFor, mapFor, policyNamed } from '../rules/maps';
import { partsOf } from '../rules/parts';
import { allows, boundedBy, cutsBy, profileFor } from '../rules/profiles';
import { issueTokens, tokenOf } from '../rules/tokens';
import { fits, grantFor, roomUnder } from '../rules/umbrella';
import type { PlaneCommandOf } from '../schemas/commands';
import { refusalIn, type Way } from '../schemas/facts';
import type { PlaneResult } from '../schemas/result';
import { MESSAGES, messagesSaved } from '../schemas/signalling';
import { remembering, type PolicyFlow } from '../state/model';
import { oneMore, type UserPlane } from '../state/user-plane';
import { reportOn } from '../state/views';

const MAX_FLOWS_PER_SESSION = 32;
const STARTED_BY_PACKETS: readonly Way[] = ['MARKER', 'DETECTION', 'PRE_AUTHORISED'];

export interface Wish {
  readonly session: string;
  /** Left out, one is made up. */
  readonly flow?: string | undefined;
  readonly policy: string;
  readonly way: Way;
  readonly insteadOf?: Way | undefined;
  readonly descriptors?: readonly Components[] | undefined;
}

export function requestPolicy(plane: UserPlane, command: PlaneCommandOf<'requestPolicy'>): PlaneResult {
  const { session, flow, policy, by: way, descriptors } = command;
  return grant(plane, { session, flow, policy, way, descriptors });
}

/** All five ways end here: the profile bounds the policy, the umbrella must hold it, and then it needs a place. */
export function grant(plane: UserPlane, wish: Wish): PlaneResult {
  const { network, rules } = plane;
  const { session, way, insteadOf, descriptors = [] } = wish;
  const ue = network.ueBySession.get(session);
  if (!ue) return misaddressed('UNKNOWN_SESSION');
  const { connection, flows } = plane.of(session);
  if (!connection) return misaddressed('NOT_CONNECTED');
  const serial = plane.core.nextFlowSerial;
  const id = wish.flow ?? `${session}#${serial}`;
  if (network.ueByFlow.has(id) || plane.sessionByFlow.has(id)) return misaddressed('DUPLICATE_ID');
  const policy = policyNamed(rules, wish.policy);
  if (!policy) return misaddressed('UNKNOWN_POLICY');
  if (flows.length >= MAX_FLOWS_PER_SESSION) return misaddressed('TOO_MANY_FLOWS');
  plane.core = { ...plane.core, nextFlowSerial: serial + 1 };

  const profile = profileFor(rules, ue.imsi, connection.profile);
  const room = roomUnder(plane, ue, connection.dataNetwork, connection.umbrella);
  const asked = termsOn(accessOf(ue.cell.config), policy);
  const overflows = asked && !fits(boundedBy(profile, asked), room(accessOf(ue.cell.config)));
  const denial = !allows(profile, policy.name) ? 'BEYOND_PROFILE' : overflows ? 'BEYOND_UMBRELLA' : undefined;
  const granted = denial ? {} : grantFor(policy, profile, room);
  const placement: Placement = denial
    ? { path: [], decisions: [] }
    : place({ plane, ue, session, flow: id, policy, grant: granted, hears: connection.hears });

  const bestEffort = placement.path.at(-1)?.step === 'BEST_EFFORT';
  const reason = denial ?? refusalIn(placement.path);
  const got = termsOn(accessOf(ue.cell.config), policy);
  const flow: PolicyFlow = {
    id,
    serial,
    policy: policy.name,
    way,
    insteadOf,
    qfi: labelFor(mapFor(rules, connection.dataNetwork)?.entries ?? [], plane.of(session).flows, policy.name),
    descriptors,
    gateway: gatewayByRule(policy, ue.cell.config) ?? connection.gateway,
    grant: granted,
    cuts: got && !denial ? cutsBy(profile, got) : [],
    parts: reason ? { accessNode: [], gateway: [], ue: [] } : partsOf(policy, way, bestEffort),
    path: placement.path,
    bestEffort,
    mayGoBestEffort: mayGoBestEffort(policy, rules),
    tokens: reason || policy.tokens === 'NONE' ? undefined : issueTokens(plane, policy.tokens === 'REFLECTIVE'),
    since: network.now,
    idleAt: STARTED_BY_PACKETS.includes(way) ? idleTime(plane) : undefined,
  };
  const outcome = reason ? refuse(plane, session, flow, reason) : start(plane, ue, session, flow);
  return { ...done(placement.decisions), ...outcome };
}

export function idleTime({ network, rules }: UserPlane): number {
  return network.now + rules.settings.flowIdleSeconds * SECOND_MS;
}

/** It is remembered, with the path that it tried. */
function refuse(plane: UserPlane, session: string, flow: PolicyFlow, reason: RefusalReason): Partial<PlaneResult> {
  const ended = { ...flow, ending: 'REFUSED', reason, endedAt: flow.since } as const;
  plane.update(session, { ended: remembering(plane.of(session).ended, ended) });
  plane.count(({ refused }) => ({ refused: refused + 1 }));
  return { outcome: 'refused', reason, flow: reportOn(ended) };
}

function start(plane: UserPlane, ue: Ue, session: string, flow: PolicyFlow): Partial<PlaneResult> {
  plane.update(session, { flows: [...plane.of(session).flows, flow] });
  const step = flow.path.at(-1)?.step ?? 'SERVING_CELL';
  plane.count((totals) => ({
    byWay: oneMore(totals.byWay, flow.way),
    byFallback: step === 'SERVING_CELL' ? totals.byFallback : oneMore(totals.byFallback, step),
    messages: totals.messages + MESSAGES[flow.way].length,
    messagesSaved: totals.messagesSaved + messagesSaved(flow.way, flow.insteadOf),
  }));
  const bearer = carrierOf(sessionOf(ue, session), [flow], flow.id);
  return { bearer: bearer && bearerName(bearer), flow: reportOn(flow), ...tokensFor(plane, session, flow) };
}

export function renewTokens(plane: UserPlane, command: PlaneCommandOf<'renewTokens'>): PlaneResult {
  const found = plane.findFlow(command.flow);
  if (!found?.flow.tokens) {
    return misaddressed(found || plane.network.ueByFlow.has(command.flow) ? 'NO_TOKENS' : 'UNKNOWN_FLOW');
  }
  const flow = { ...found.flow, tokens: issueTokens(plane, found.flow.tokens.downlinkShut) };
  plane.updateFlow(found.session, flow);
  return { ...done(), ...tokensFor(plane, found.session, flow) };
}

function tokensFor(plane: UserPlane, session: string, flow: PolicyFlow): Pick<PlaneResult, 'tokens'> {
  const [uplink, downlink] = [tokenOf(plane, session, flow, 'uplink'), tokenOf(plane, session, flow, 'downlink')];
  if (!uplink || !downlink || !flow.tokens) return {};
  return { tokens: { uplink, downlink, expiresAt: new Date(flow.tokens.expiresAt).toISOString() } };
}
