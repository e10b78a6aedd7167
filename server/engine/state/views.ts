import type { BearerView } from '../schemas/result';
import { bearerName, bearersOf, type Bearer, type CellState, type Session, type Ue } from './model';
import type { Network } from './network';

export function viewBearer(bearer: Bearer, cell: CellState): BearerView {
  return {
    bearer: bearerName(bearer),
    session: bearer.session,
    cell: cell.config.id,
    qci: bearer.qci,
    arp: bearer.arp,
    default: bearer.isDefault,
    dlKbps: bearer.dlKbps,
    ulKbps: bearer.ulKbps,
    flows: bearer.flows.map((flow) => flow.id).sort(),
    ...(bearer.capKbps !== undefined && { throttledToKbps: bearer.capKbps }),
  };
}

export function viewBearersOf(ue: Ue): BearerView[] {
  return bearersOf(ue)
    .sort((a, b) => a.id - b.id)
    .map((bearer) => viewBearer(bearer, ue.cell));
}

export function viewAllBearers(network: Network): BearerView[] {
  return [...network.ues.values()].flatMap(viewBearersOf);
}

export function sessionsIn(cell: Pick<CellState, 'ues'>): Session[] {
  const sessions: Session[] = [];
  for (const ue of cell.ues) for (const session of ue.sessions) sessions.push(session);
  return sessions;
}

export function bearersIn(cell: CellState): Bearer[] {
  const bearers: Bearer[] = [];
  for (const ue of cell.ues)
    for (const session of ue.sessions) for (const bearer of session.bearers) bearers.push(bearer);
  return bearers;
}

export function gbrBearersIn(cell: CellState): ReadonlySet<Bearer> {
  return (cell.gbrBearers ??= new Set(bearersIn(cell).filter((bearer) => bearer.gbr)));
}
