import { InputError } from '@/lib/input-error';
import { bearerName, done, misaddressed, type Bearer, type Session } from '@/server/engine';
import {
  addFilters,
  DEFAULT_LEARNING,
  learnFromFilter,
  removeFilters as removeSelected,
  trimLearnt,
  type Filter,
} from '@/server/filters';
import { carrierOf, findTarget } from '../rules/carriers';
import { addIfRoom } from '../rules/following';
import type { MirrorRx, PlaneCommandOf, Target } from '../schemas/commands';
import type { PlaneResult } from '../schemas/result';
import type { SessionPlane } from '../state/model';
import type { UserPlane } from '../state/user-plane';

export function isNonIp(session: Session, { connection }: SessionPlane): boolean {
  return connection !== undefined && session.ip === undefined;
}

function onBearer(
  plane: UserPlane,
  command: Target & { session: string },
  work: (bearer: Bearer, state: SessionPlane) => PlaneResult,
): PlaneResult {
  const session = plane.findSession(command.session);
  if (!session) return misaddressed('UNKNOWN_SESSION');
  const state = plane.of(session.id);
  const bearer = findTarget(session, state.flows, command);
  if (!bearer) return misaddressed(command.flow === undefined ? 'UNKNOWN_BEARER' : 'UNKNOWN_FLOW');
  if (isNonIp(session, state)) return misaddressed('NOT_IP');
  const result = work(bearer, state);
  return result.reason ? result : { ...result, bearer: bearerName(bearer) };
}

/** Those from Rx are the application's to change. Undefined if an id is none of the others'. */
function pick({ templates }: SessionPlane, bearer: Bearer, ids: readonly number[] | undefined): Filter[] | undefined {
  const own = templates.filter((filter) => filter.bearer === bearer.id && filter.origin !== 'rx');
  if (!ids) return own;
  return ids.every((id) => own.some((filter) => filter.id === id))
    ? own.filter(({ id }) => ids.includes(id))
    : undefined;
}

export function writeFilters(plane: UserPlane, command: PlaneCommandOf<'writeFilters'>): PlaneResult {
  return onBearer(plane, command, (bearer, state) => {
    const replaced = pick(state, bearer, command.replacing);
    if (!replaced) return misaddressed('UNKNOWN_FILTER');
    const rest = state.templates.filter((filter) => !replaced.includes(filter));
    const slots = state.learning.find((each) => each.bearer === bearer.id)?.settings.slots;
    const { flow: owner, filters } = command;
    try {
      const templates = addFilters(rest, { bearer: bearer.id, origin: 'written', owner, filters, slots });
      plane.update(command.session, { templates });
      return done();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.faults.length > 0
        ? { ...misaddressed('PRECEDENCE_TAKEN'), faults: error.faults }
        : { ...misaddressed('FILTER_LIMIT'), faults: [{ field: 'filters', message: error.message }] };
    }
  });
}

export function removeFilters(plane: UserPlane, command: PlaneCommandOf<'removeFilters'>): PlaneResult {
  return onBearer(plane, command, (bearer, state) => {
    const { ids, flow } = command;
    const doomed = pick(state, bearer, ids)?.filter(({ owner }) => ids ?? (flow ?? owner) === owner);
    if (!doomed) return misaddressed('UNKNOWN_FILTER');
    plane.update(command.session, { templates: state.templates.filter((filter) => !doomed.includes(filter)) });
    return done();
  });
}

/** Switching it off forgets what was learnt. */
export function setLearning(plane: UserPlane, command: PlaneCommandOf<'learn'>): PlaneResult {
  const { session, on, settings } = command;
  return onBearer(plane, command, ({ id: bearer }, state) => {
    const others = state.learning.filter((each) => each.bearer !== bearer);
    const templates = trimLearnt(state.templates, bearer, on ? settings.slots : 0);
    plane.update(session, { templates, learning: on ? [...others, { bearer, settings }] : others });
    return done();
  });
}

/** A bearer that did not learn yet starts to, with the default settings. */
export function reportFilters(plane: UserPlane, command: PlaneCommandOf<'reportFilters'>): PlaneResult {
  return onBearer(plane, command, ({ id: bearer }, state) => {
    const known = state.learning.find((each) => each.bearer === bearer);
    const settings = known?.settings ?? DEFAULT_LEARNING;
    let { templates } = state;
    const steps = command.filters.map((uplink) => {
      const learning = learnFromFilter(templates, bearer, uplink, settings, plane.network.now);
      templates = learning.templates;
      return learning.step;
    });
    plane.update(command.session, {
      templates,
      learning: known ? state.learning : [...state.learning, { bearer, settings }],
    });
    return { ...done(), learning: steps };
  });
}

export function mirrorRx(plane: UserPlane, command: MirrorRx): PlaneResult {
  const session = plane.findSession(command.session);
  if (!session) return misaddressed('UNKNOWN_SESSION');
  const { templates: before, learning } = plane.of(session.id);
  let templates = removeSelected(before, { origin: 'rx' });
  for (const { flow: owner, filters } of command.flows) {
    const bearer = carrierOf(session, [], owner)?.id;
    const slots = learning.find((each) => each.bearer === bearer)?.settings.slots;
    if (bearer !== undefined) templates = addIfRoom(templates, { bearer, origin: 'rx', owner, filters, slots });
  }
  if (templates !== before) plane.update(session.id, { templates });
  return done();
}
