import { accessOf, accessSchema, type Access, type Rates, type Session, type Ue } from '@/server/engine';
import type { AccessTerms, Grant } from '../schemas/facts';
import type { FlowPolicy } from '../schemas/policy';
import type { Profile } from '../schemas/rules';
import type { Connection, Umbrella } from '../state/model';
import type { UserPlane } from '../state/user-plane';
import { termsOn } from './access';
import { boundedBy } from './profiles';

export interface DataSession {
  readonly session: Session;
  readonly connection: Connection;
}

/** A UE's data sessions to one data network. Together they are its data-network session. */
export function dataSessionsOf(plane: UserPlane, ue: Ue | undefined, dataNetwork?: string): DataSession[] {
  return (ue?.sessions ?? []).flatMap((session) => {
    const connection = plane.sessions.get(session.id)?.connection;
    return connection && (dataNetwork ?? connection.dataNetwork) === connection.dataNetwork
      ? [{ session, connection }]
      : [];
  });
}

/** What they ask for now or, on another kind of access, would ask for there. A throttle frees nothing. */
export function usedUnder(plane: UserPlane, ue: Ue | undefined, dataNetwork: string, access?: Access): Rates {
  const used = { dlKbps: 0, ulKbps: 0 };
  const add = (live: Rates, grant: Grant | undefined): void => {
    const there = access && grant ? grant[access] : live;
    // A cell may have changed its kind under a flow, which then keeps its terms until it moves.
    const here = ue && access === accessOf(ue.cell.config) ? live : undefined;
    used.dlKbps += Math.max(there?.dlKbps ?? 0, here?.dlKbps ?? 0);
    used.ulKbps += Math.max(there?.ulKbps ?? 0, here?.ulKbps ?? 0);
  };
  for (const { session, connection } of dataSessionsOf(plane, ue, dataNetwork)) {
    add(session, connection.grant);
    const { flows } = plane.of(session.id);
    for (const flow of session.bearers.flatMap((bearer) => bearer.flows)) {
      add(flow, flows.find(({ id }) => id === flow.id)?.grant);
    }
  }
  return used;
}

export type Room = (access: Access) => Rates;

export function roomUnder(plane: UserPlane, ue: Ue | undefined, dataNetwork: string, umbrella: Umbrella): Room {
  return (access) => {
    const used = usedUnder(plane, ue, dataNetwork, access);
    return {
      dlKbps: Math.max(0, umbrella.maxDlKbps - used.dlKbps),
      ulKbps: Math.max(0, umbrella.maxUlKbps - used.ulKbps),
    };
  };
}

export function fits(rates: Rates, room: Rates): boolean {
  return rates.dlKbps <= room.dlKbps && rates.ulKbps <= room.ulKbps;
}

/** Settled for every kind of access at once, so that no move can take a UE over its umbrella or its profile. */
export function defaultGrantFor(policy: FlowPolicy, profile: Profile, room: Room): Grant {
  const grant: Grant = {};
  for (const access of accessSchema.options) {
    const asked = termsOn(access, policy);
    if (asked) grant[access] = within(boundedBy(profile, asked), room(access));
  }
  return grant;
}

/** A flow cannot go where the umbrella would leave it no rate at all. */
export function grantFor(policy: FlowPolicy, profile: Profile, room: Room): Grant {
  const terms = Object.entries(defaultGrantFor(policy, profile, room));
  return Object.fromEntries(terms.filter(([, { dlKbps, ulKbps }]) => dlKbps + ulKbps > 0));
}

function within(terms: AccessTerms, room: Rates): AccessTerms {
  return { ...terms, dlKbps: Math.min(terms.dlKbps, room.dlKbps), ulKbps: Math.min(terms.ulKbps, room.ulKbps) };
}
