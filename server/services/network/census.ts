import { serviceName, type CellState, type Ue } from '@/server/engine';
import type { Context } from '../context';

/** The live bearers of one QCI at one effective ARP level. */
export interface CensusEntry {
  readonly qci: number;
  readonly arp: number;
  bearers: number;
  vulnerable: number;
  dlKbps: number;
  ulKbps: number;
}

type Entries = Map<number, CensusEntry>;

export function takeCensus(cell: CellState): CensusEntry[] {
  const entries: Entries = new Map();
  for (const ue of cell.ues) countInto(entries, ue);
  return [...entries.values()];
}

function countInto(entries: Entries, ue: Ue): void {
  for (const session of ue.sessions) {
    for (const { qci, arp, dlKbps, ulKbps } of session.bearers) {
      const key = qci * 16 + arp.level;
      let entry = entries.get(key);
      if (!entry) entries.set(key, (entry = { qci, arp: arp.level, bearers: 0, vulnerable: 0, dlKbps: 0, ulKbps: 0 }));
      entry.bearers += 1;
      entry.vulnerable += Number(arp.vulnerable);
      entry.dlKbps += dlKbps;
      entry.ulKbps += ulKbps;
    }
  }
}

export function censusUnderPolicy({ surveys }: Context, policy: string): Promise<CensusEntry[]> {
  return surveys.share(['census', policy], async () => {
    const entries: Entries = new Map();
    await surveys.walkUes((ue) => ue.cell.config.policy === policy && countInto(entries, ue));
    return [...entries.values()];
  });
}

/** Every QCI of every active policy, once. */
export function listQcis({ runtime }: Context): Promise<{ qci: number; service: string }[]> {
  return runtime.read((network) => {
    const rows = [...network.rulebooks.values()].flatMap(({ policy }) => policy.qci);
    const serviceByQci = new Map(rows.map((row) => [row.qci, serviceName(row)]));
    return [...serviceByQci].map(([qci, service]) => ({ qci, service })).sort((a, b) => a.qci - b.qci);
  });
}
