import { done, misaddressed, sessionOf } from '@/server/engine';
import { learn, toPacket, touch, type LearningStep } from '@/server/filters';
import { findTarget } from '../rules/carriers';
import { trace, type Trace } from '../rules/classifier';
import { expireIn } from '../rules/expiry';
import { tokenOf } from '../rules/tokens';
import type { PlaneCommandOf } from '../schemas/commands';
import type { PlaneResult, Trigger } from '../schemas/result';
import { remembering } from '../state/model';
import { oneMore, type UserPlane } from '../state/user-plane';
import { isNonIp } from './filters';
import { grant, idleTime } from './grant';

type PacketCommand = PlaneCommandOf<'packet'>;

/** A packet that is rejected or shut out is still a command that went well: its fate is in the result. */
export function seePacket(plane: UserPlane, command: PacketCommand): PlaneResult {
  const { session: id, direction, header, qfi, flow } = command;
  const ue = plane.network.ueBySession.get(id);
  if (!ue) return misaddressed('UNKNOWN_SESSION');
  expireIn(plane, id);
  const [session, state] = [sessionOf(ue, id), plane.of(id)];
  if (header && isNonIp(session, state)) return misaddressed('NOT_IP');
  const chosen = findTarget(session, state.flows, command);
  if (!chosen && flow !== undefined) return misaddressed('UNKNOWN_FLOW');
  if (!chosen && command.bearer !== undefined) return misaddressed('UNKNOWN_BEARER');
  const holder = command.tokenOf === undefined ? undefined : plane.findFlow(command.tokenOf);
  const token = holder ? tokenOf(plane, holder.session, holder.flow, direction) : command.token;
  if (command.tokenOf !== undefined && token === undefined) return misaddressed(holder ? 'NO_TOKENS' : 'UNKNOWN_FLOW');

  const { now } = plane.network;
  const question = { direction, header, qfi, token, now, sentOn: chosen && { bearer: chosen, flow } };
  const first = trace(plane, { ...question, session });
  const started = first.trigger && actOn(plane, id, first.trigger);
  const again = started && trace(plane, { ...question, session: sessionOf(ue, id) });
  // Only a pre-authorised flow is there in time for the packet that asked for it.
  const found = again && first.trigger.way === 'PRE_AUTHORISED' ? again : first;

  noteUse(plane, command, found);
  const learning = learnFrom(plane, command, found);
  const seen = { direction, header, qfi, at: now, verdict: found.verdict, bearerId: found.bearer?.id };
  plane.update(id, { recent: remembering(plane.of(id).recent, seen) });
  return {
    ...done(started?.decisions, found.bearer),
    packet: found.verdict,
    flow: started?.flow,
    tokens: started?.tokens,
    learning,
  };
}

/** Undefined where the packet only counts towards asking. */
function actOn(plane: UserPlane, session: string, trigger: Trigger): PlaneResult | undefined {
  const { policy, way, insteadOf, packetsToGo, held } = trigger;
  if (held) return undefined;
  const { suspects } = plane.of(session);
  const others = suspects.filter((suspect) => suspect.policy !== policy);
  const packets = 1 + (suspects.find((suspect) => suspect.policy === policy)?.packets ?? 0);
  plane.update(session, { suspects: packetsToGo > 0 ? [...others, { policy, packets }] : others });
  return packetsToGo > 0 ? undefined : grant(plane, { session, policy, way, insteadOf });
}

/** A carried packet keeps its filter and flow alive, and a valid uplink token opens a reflective downlink. */
function noteUse(
  plane: UserPlane,
  { session, direction }: PacketCommand,
  { verdict, filter, flow: used }: Trace,
): void {
  const { token, fate } = verdict;
  if (token) plane.count(({ tokens }) => ({ tokens: oneMore(tokens, token) }));
  if (fate !== 'CARRIED') return;
  if (filter) plane.update(session, { templates: touch(plane.of(session).templates, filter, plane.network.now) });
  const flow = used && plane.findFlow(used.id)?.flow;
  if (!flow) return;
  const opens = token === 'VALID' && direction === 'uplink';
  plane.updateFlow(session, {
    ...flow,
    idleAt: flow.idleAt === undefined ? undefined : idleTime(plane),
    tokens: flow.tokens && opens ? { ...flow.tokens, downlinkShut: false } : flow.tokens,
  });
}

function learnFrom(plane: UserPlane, command: PacketCommand, { bearer }: Trace): LearningStep[] | undefined {
  const { session, direction, header } = command;
  const state = plane.of(session);
  const learner = state.learning.find((each) => each.bearer === bearer?.id);
  if (!learner || !header || direction !== 'uplink') return undefined;
  const { templates, step } = learn(
    state.templates,
    learner.bearer,
    toPacket(header),
    learner.settings,
    plane.network.now,
  );
  plane.update(session, { templates });
  return [step];
}
