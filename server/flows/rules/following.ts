import { InputError } from '@/lib/input-error';
import { accessOf, type Decision, type DropFacts, type Session } from '@/server/engine';
import { addFilters, type Templates, type Writing } from '@/server/filters';
import type { Ending, PathStep } from '../schemas/facts';
import { remembering, type PolicyFlow, type SessionPlane } from '../state/model';
import { bearerKeys, oneMore, type UserPlane } from '../state/user-plane';
import { carrierOf } from './carriers';

/** Brings the plane into line with what the engine has just done. `otherwise` is why flows went that no drop names. */
export function follow(plane: UserPlane, decisions: readonly Decision[], otherwise: Ending = 'RELEASED'): void {
  if (plane.stale.size === 0) return;
  const drops = new Map<string, DropFacts>();
  for (const { kind, subject, facts } of decisions) {
    if (kind === 'DROP') for (const flow of subject.flows) drops.set(flow, facts);
  }
  for (const id of plane.stale) {
    const session = plane.findSession(id);
    for (const flow of plane.of(id).flows) {
      if (session && carrierOf(session, [flow], flow.id)) continue;
      const drop = drops.get(flow.id);
      const cause = drop?.cause ?? otherwise;
      const bestEffort = session !== undefined && flow.mayGoBestEffort && ['HANDOVER', 'NO_PARAMETERS'].includes(cause);
      if (cause !== 'RELEASED') plane.lostFlows.push({ flow: flow.id, policy: flow.policy, cause, bestEffort });
      if (bestEffort) demote(plane, id, flow, obstacleOf(drop));
      else if (session) endFlow(plane, id, flow, cause);
    }
    if (session) followBearers(plane, session);
    else plane.remove(id);
  }
  plane.stale.clear();
}

export function endFlow(plane: UserPlane, id: string, flow: PolicyFlow, ending: Ending): void {
  const { flows, ended, templates } = plane.of(id);
  plane.update(id, {
    flows: flows.filter(({ serial }) => serial !== flow.serial),
    ended: remembering(ended, { ...flow, ending, endedAt: plane.network.now }),
    templates: templates.filter(({ owner }) => owner !== flow.id),
  });
}

/** The cell that the UE moved to will not have its policy. */
function demote(plane: UserPlane, id: string, flow: PolicyFlow, obstacle: PathStep['obstacle']): void {
  const { config } = plane.network.ueOfSession(id).cell;
  const where = { cell: config.id, access: accessOf(config) };
  const path: PathStep[] = [
    ...flow.path,
    { step: 'SERVING_CELL', ...where, obstacle },
    { step: 'BEST_EFFORT', ...where },
  ];
  plane.updateFlow(id, { ...flow, bestEffort: true, path });
  plane.count(({ byFallback }) => ({ byFallback: oneMore(byFallback, 'BEST_EFFORT') }));
}

function obstacleOf(drop: DropFacts | undefined): PathStep['obstacle'] {
  if (drop?.cause !== 'HANDOVER') return 'NO_PARAMETERS';
  const { cause } = drop.obstacle;
  return cause === 'QCI_UNSUPPORTED' || cause === 'SESSION_ENDED' ? 'UNKNOWN_QCI' : cause;
}

/** A flow's filters go where the flow goes. The others, and learning, end with their bearer. */
function followBearers(plane: UserPlane, session: Session): void {
  const state = plane.of(session.id);
  const lives = (id: number): boolean =>
    session.bearers.some(({ serial }) => serial === state.bearers.find((each) => each.id === id)?.serial);
  const bearers = bearerKeys(session);
  const templates = followFilters(session, state, lives);
  const sameBearers = bearers.length === state.bearers.length && state.bearers.every(({ id }) => lives(id));
  if (sameBearers && templates === state.templates) return;
  plane.update(session.id, { bearers, templates, learning: state.learning.filter(({ bearer }) => lives(bearer)) });
}

function followFilters(session: Session, state: SessionPlane, lives: (id: number) => boolean): Templates {
  const homes = state.templates.map(({ owner, bearer }) => {
    if (owner !== undefined) return carrierOf(session, state.flows, owner)?.id;
    return lives(bearer) ? bearer : undefined;
  });
  let templates: Templates = state.templates.filter(({ bearer }, index) => homes[index] === bearer);
  if (templates.length === homes.length) return state.templates;
  for (const [index, { bearer: old, origin, owner, direction, precedence, components }] of state.templates.entries()) {
    const bearer = homes[index];
    if (bearer === undefined || bearer === old || origin === 'learnt') continue;
    templates = addIfRoom(templates, { bearer, origin, owner, filters: [{ direction, precedence, components }] });
  }
  return templates;
}

/** For filters whose flow stands whether or not its bearer's template can hold them. */
export function addIfRoom(templates: Templates, writing: Writing): Templates {
  try {
    return addFilters(templates, writing);
  } catch (error) {
    if (error instanceof InputError) return templates;
    throw error;
  }
}
