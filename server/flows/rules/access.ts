import { accessOf, isGbr, type Access, type CellState, type Recast, type Terms, type Ue } from '@/server/engine';
import type { AccessTerms } from '../schemas/facts';
import type { FlowPolicy, WifiCategory } from '../schemas/policy';
import type { UserPlane } from '../state/user-plane';

/** The row of a Wi-Fi access's QCI table that stands for each category. Voice and video are admission-controlled. */
const CATEGORY_QCIS: Record<WifiCategory, number> = { VOICE: 1, VIDEO: 2, BEST_EFFORT: 8, BACKGROUND: 9 };

/** What a policy asks of one kind of access. No kind ever borrows another's. */
export function termsOn(access: Access, { parameters }: FlowPolicy): AccessTerms | undefined {
  if (access !== 'wifi') return parameters[access];
  return parameters.wifi && { ...parameters.wifi, qci: CATEGORY_QCIS[parameters.wifi.category] };
}

/** The terms that a UE's data sessions and policy flows would take on in a cell. Undefined if it has none. */
export function recastFor(plane: UserPlane, ue: Ue, { config, rulebook }: CellState): Recast | undefined {
  const access = accessOf(config);
  const [sessions, flows] = [new Map<string, Terms>(), new Map<string, Terms | null>()];
  let isConnected = false;
  for (const { id, qci } of ue.sessions) {
    const state = plane.sessions.get(id);
    if (!state?.connection) continue;
    isConnected = true;
    const own = state.connection.grant[access];
    const row = own && rulebook.findQci(own.qci);
    // A QCI that cannot be a default bearer's there is no reason to end the session.
    if (own) sessions.set(id, row && !isGbr(row) ? own : { ...own, qci });
    for (const flow of state.flows) {
      const terms = flow.grant[access];
      if (!flow.bestEffort) flows.set(flow.id, terms && rulebook.findQci(terms.qci) ? terms : null);
    }
  }
  return isConnected ? { sessions, flows } : undefined;
}
