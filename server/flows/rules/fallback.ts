import {
  accessOf,
  apply,
  handover,
  newFlow,
  recastSessions,
  whyNoRoomIn,
  type CellState,
  type CommandOf,
  type Decision,
  type Result,
  type Ue,
} from '@/server/engine';
import type { Grant, PathStep } from '../schemas/facts';
import type { Fallback, FlowPolicy } from '../schemas/policy';
import type { FlowRules } from '../schemas/rules';
import type { UserPlane } from '../state/user-plane';
import { recastFor } from './access';
import { follow } from './following';

/** A flow that its profile and umbrella allow, and that now needs a place. */
export interface Placing {
  readonly plane: UserPlane;
  readonly ue: Ue;
  readonly session: string;
  readonly flow: string;
  readonly policy: FlowPolicy;
  readonly grant: Grant;
  readonly hears: readonly string[];
}

export interface Placement {
  /** Its last step has no obstacle if the flow found a place. */
  readonly path: PathStep[];
  readonly decisions: Decision[];
}

/** Asks the UE's own cell, and then tries what the operator has listed, in order. */
export function place(placing: Placing): Placement {
  const { plane, ue, policy } = placing;
  const placement: Placement = { path: [], decisions: [] };
  const tried = (step: PathStep['step'], cell: CellState | undefined, obstacle: PathStep['obstacle']): boolean => {
    const where = cell && { cell: cell.config.id, access: accessOf(cell.config) };
    placement.path.push({ step, ...where, ...(obstacle && { obstacle }) });
    return !obstacle;
  };
  const carryOut = (result: Result): PathStep['obstacle'] => {
    placement.decisions.push(...result.decisions);
    follow(plane, result.decisions);
    return result.reason;
  };
  const ask = (): PathStep['obstacle'] => {
    const request = requestIn(ue.cell, placing);
    return request ? carryOut(apply(plane.network, request)) : 'NO_PARAMETERS';
  };
  const moveTo = (cell: CellState): PathStep['obstacle'] =>
    carryOut(
      handover(plane.network, { op: 'handover', ue: ue.imsi, cell: cell.config.id }, recastFor(plane, ue, cell)),
    );

  if (tried('SERVING_CELL', ue.cell, ask())) return placement;
  for (const step of policy.fallback ?? plane.rules.settings.fallback) {
    if (step === 'BEST_EFFORT') {
      // Best effort is the default bearer, which is shared.
      tried(step, ue.cell, needsOwnBearer(policy) ? 'NEEDS_OWN_BEARER' : undefined);
      break;
    }
    const cells = candidates(placing, step);
    if (cells.length === 0) tried(step, undefined, 'NONE_HEARD');
    if (cells.some((cell) => tried(step, cell, whyNot(cell, placing) ?? moveTo(cell) ?? ask()))) break;
  }
  return placement;
}

export function mayGoBestEffort(policy: FlowPolicy, { settings }: FlowRules): boolean {
  return (policy.fallback ?? settings.fallback).includes('BEST_EFFORT') && !needsOwnBearer(policy);
}

/** Keys belong to a radio bearer, so separate ones call for a separate bearer. */
function needsOwnBearer({ ownBearer, separateKeys }: FlowPolicy): boolean {
  return ownBearer || separateKeys;
}

function requestIn({ config }: CellState, { session, flow, policy, grant }: Placing): CommandOf<'request'> | undefined {
  const terms = grant[accessOf(config)];
  if (!terms) return undefined;
  const { qci, arp, dlKbps, ulKbps } = terms;
  const traits = { service: policy.name, sharingId: policy.sharingId, ownBearer: needsOwnBearer(policy) || undefined };
  return { op: 'request', flow, session, qci, arp, dlKbps, ulKbps, ...traits };
}

/** In the UE's order, which is the strongest first. */
function candidates({ plane, ue, hears }: Placing, step: Fallback): CellState[] {
  const access = accessOf(ue.cell.config);
  return hears
    .flatMap((id) => plane.network.cells.get(id) ?? [])
    .filter((cell) => cell !== ue.cell && (accessOf(cell.config) === access) === (step === 'NEIGHBOUR'));
}

/** A UE is moved only where all that it has fits beside the new flow, at nobody's cost. */
function whyNot(cell: CellState, placing: Placing): PathStep['obstacle'] {
  const { plane, ue, session } = placing;
  const request = requestIn(cell, placing);
  const recast = recastFor(plane, ue, cell);
  if (!request || !recast) return 'NO_PARAMETERS';
  if ([...recast.flows.values()].includes(null)) return 'WOULD_LOSE_FLOWS';
  const sessions = recastSessions(plane.network, ue.sessions, cell, recast);
  return whyNoRoomIn(plane.network, cell, sessions, session, newFlow(plane.network, cell, request));
}
