import { bearerName, type Bearer, type Session } from '@/server/engine';
import type { Target } from '../schemas/commands';
import type { PolicyFlow } from '../state/model';

export function defaultBearerOf(session: Session): Bearer {
  const [bearer] = session.bearers;
  if (!bearer) throw new Error('A live session has no default bearer');
  return bearer;
}

/** The bearer that a flow rides, whether the engine holds it or it is best effort. */
export function carrierOf(session: Session, flows: readonly PolicyFlow[], id: string): Bearer | undefined {
  if (flows.some((flow) => flow.id === id && flow.bestEffort)) return defaultBearerOf(session);
  return session.bearers.find((bearer) => bearer.flows.some((flow) => flow.id === id));
}

export function findTarget(session: Session, flows: readonly PolicyFlow[], target: Target): Bearer | undefined {
  if (target.flow !== undefined) return carrierOf(session, flows, target.flow);
  return session.bearers.find((bearer) => bearer.id === target.bearer || bearerName(bearer) === target.bearer);
}
