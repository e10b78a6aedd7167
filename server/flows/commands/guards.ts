import { accessSchema, type Arp, type CommandOf, type Rates, type RefusalReason } from '@/server/engine';
import { cutsBy, profileFor } from '../rules/profiles';
import { fits, roomUnder } from '../rules/umbrella';
import type { UserPlane } from '../state/user-plane';

// The engine's own commands may address a data session too. They ask for exact terms, so they are refused, not cut.

export function guardRequest(plane: UserPlane, command: CommandOf<'request'>): RefusalReason | undefined {
  const { session, flow, arp, dlKbps = 0, ulKbps = 0 } = command;
  if (plane.sessionByFlow.has(flow) && plane.network.ueBySession.has(session)) return 'DUPLICATE_ID';
  return checkBounds(plane, session, arp, { dlKbps, ulKbps });
}

export function guardModify(plane: UserPlane, command: CommandOf<'modify'>): RefusalReason | undefined {
  if (plane.sessionByFlow.has(command.flow)) return 'SET_BY_POLICY';
  for (const session of plane.network.ueByFlow.get(command.flow)?.sessions ?? []) {
    if (!plane.sessions.get(session.id)?.connection) continue;
    const flow = session.bearers.flatMap(({ flows }) => flows).find(({ id }) => id === command.flow);
    if (!flow) continue;
    const {
      level = flow.arp.level,
      canPreempt = flow.arp.canPreempt,
      vulnerable = flow.arp.vulnerable,
    } = command.arp ?? {};
    const { dlKbps = flow.dlKbps, ulKbps = flow.ulKbps } = command;
    const rise = { dlKbps: dlKbps - flow.dlKbps, ulKbps: ulKbps - flow.ulKbps };
    return checkBounds(plane, session.id, { level, canPreempt, vulnerable }, rise);
  }
  return undefined;
}

function checkBounds(plane: UserPlane, session: string, arp: Arp, rise: Rates): RefusalReason | undefined {
  const connection = plane.sessions.get(session)?.connection;
  if (!connection) return undefined;
  const ue = plane.network.ueOfSession(session);
  const profile = profileFor(plane.rules, ue.imsi, connection.profile);
  if (cutsBy(profile, { qci: 0, arp, ...rise }).length > 0) return 'BEYOND_PROFILE';
  const room = roomUnder(plane, ue, connection.dataNetwork, connection.umbrella);
  return accessSchema.options.every((access) => fits(rise, room(access))) ? undefined : 'BEYOND_UMBRELLA';
}
