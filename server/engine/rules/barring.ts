import type { RefusalFacts } from '../decisions/decision';
import { peakOf, type CellState } from '../state/model';
import type { Proposal } from './proposal';
import { breachesHolding } from './triggers';

/** Judges a newcomer by the bearer that would carry it, with the ARP that the bearer would then have. */
export function checkBarring(cell: CellState, proposal: Proposal): RefusalFacts | undefined {
  return checkCellLevel(cell, proposal) ?? checkReportedLevel(cell, proposal);
}

function checkReportedLevel({ rulebook }: CellState, { bearer, session }: Proposal): RefusalFacts | undefined {
  const { reported } = session;
  const row = rulebook.reportedRow(session);
  if (!reported || !row?.barNew || !rulebook.matches(bearer, session, row)) return undefined;
  return { cause: 'BARRED', reported, row, effectiveArp: bearer.arp };
}

function checkCellLevel(cell: CellState, { bearer, session }: Proposal): RefusalFacts | undefined {
  const { level, load } = cell.congestion;
  if (level === 0 || !load) return undefined;
  const row = cell.rulebook.findLevel(level);
  if (!row?.barNew || !cell.rulebook.matches(bearer, session, row)) return undefined;
  return { cause: 'BARRED', load: peakOf(load), breaches: breachesHolding(cell), row, effectiveArp: bearer.arp };
}
