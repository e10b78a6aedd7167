import { apply } from '@/server/engine';
import { expire, type Templates } from '@/server/filters';
import type { Ending } from '../schemas/facts';
import type { PolicyFlow, SessionPlane } from '../state/model';
import type { UserPlane } from '../state/user-plane';
import { endFlow, follow } from './following';

export function withoutIdleFilters({ templates, learning }: SessionPlane, now: number): Templates {
  return learning.reduce((rest, { bearer, settings }) => expire(rest, bearer, settings, now), templates);
}

/** Forgets a session's idle learnt filters, and ends the idle flows that packets started. */
export function expireIn(plane: UserPlane, id: string): void {
  const { now } = plane.network;
  const state = plane.of(id);
  const templates = withoutIdleFilters(state, now);
  if (templates !== state.templates) plane.update(id, { templates });
  for (const flow of state.flows) if ((flow.idleAt ?? Infinity) <= now) releaseFlow(plane, id, flow, 'IDLE');
}

export function expireDue(plane: UserPlane): void {
  for (const id of plane.takeDue(plane.network.now)) {
    expireIn(plane, id);
    plane.schedule(id);
  }
}

export function releaseFlow(plane: UserPlane, id: string, flow: PolicyFlow, ending: Ending): void {
  endFlow(plane, id, flow, ending);
  if (!flow.bestEffort) follow(plane, apply(plane.network, { op: 'release', flow: flow.id }).decisions);
}
