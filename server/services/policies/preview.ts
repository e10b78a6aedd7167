import { hasCapacity, sessionsIn, strandedBearers, type CellState, type Policy, type Rulebook } from '@/server/engine';
import { settle } from '@/server/engine/rules/settle';
import type { Context } from '../context';
import type { PolicyWarning } from '../schemas/policies';
import { describeStranded } from '../stranding';
import { lintPolicy, metricsSentBy } from './lint';
import { givenTime, outcomeUnder, presentLoadPct, type Outcome } from './outcome';
import { ReachTally, type LevelReach } from './reach';
import { countSheddable, type Sheddable } from './sheddable';
import { isSilent, pacer, takeSnapshot, type Snapshot } from './snapshot';

const CELLS_LISTED = 5;

export interface Forecast {
  readonly levels: LevelReach[];
  /** Over all the congested cells. */
  readonly congested: { readonly stuck: number; readonly drops: number; readonly throttles: number };
}

export interface CongestedCell {
  readonly cell: string;
  readonly loadPct: number;
  readonly active: Outcome;
  readonly draft: Outcome;
}

export interface Preview {
  readonly activeVersion: number;
  /** The policy's cells that carry any bearer. */
  readonly cells: number;
  /** Those of them whose capacity is known, so that what a level frees can be estimated. */
  readonly sizedCells: number;
  readonly bearers: number;
  readonly active: Forecast;
  /** Null where the draft would strand bearers, and so cannot be activated. */
  readonly draft: Forecast | null;
  readonly stranded: string | null;
  /** The cells whose present load or metrics call for a level under either version. */
  readonly congestedCells: number;
  /** The fullest of those, and first any that the two versions would leave at different levels. */
  readonly worstCells: CongestedCell[];
  readonly warnings: PolicyWarning[];
}

/** What a draft would do to a policy's cells, beside what its active version would. It changes nothing. */
export async function previewPolicy(context: Context, name: string, draft?: Policy): Promise<Preview> {
  const snapshot = await context.runtime.read((network) => takeSnapshot(network, name));
  return previewOn(snapshot, draft ?? snapshot.active.policy, (cell) => !isSilent(context, cell));
}

export async function previewOn(
  { active, cells }: Snapshot,
  policy: Policy,
  isReporting: (cell: CellState) => boolean,
): Promise<Preview> {
  const before = new Study(givenTime(active, active.policy));
  const draft = givenTime(active, policy);
  const stranded = keepsEveryQci(active, draft) ? undefined : describeStranded(strandedBearers(cells, draft), draft);
  const after = stranded || policy === active.policy ? before : new Study(draft);
  const resettles = !stranded && policy.raiseDefaultBearer !== active.policy.raiseDefaultBearer;

  // Everything is asked of one cell before the next, while its bearers are in the processor's cache.
  const breathe = pacer();
  const sheddable: Sheddable[] = [];
  const congested: CongestedCell[] = [];
  for (const cell of cells) {
    const reporting = isReporting(cell);
    const draftCell = resettles ? resettle(cell, draft) : cell;
    const was = before.addCell(cell, reporting);
    const now = after === before ? was : after.addCell(draftCell, reporting);
    sheddable.push(...countSheddable([draftCell], draft));
    if (was ?? now) {
      const loadPct = presentLoadPct(cell);
      const untouched = { drops: 0, throttles: 0, loadPct, level: 0 };
      congested.push({ cell: cell.config.id, loadPct, active: was ?? untouched, draft: now ?? untouched });
    }
    await breathe();
  }

  const carrying = cells.filter(({ usage }) => usage.bearers > 0);
  const differs = (each: CongestedCell): number =>
    Number(each.active.level !== each.draft.level || each.active.blindLevel !== each.draft.blindLevel);
  const forecast = (levels: LevelReach[], side: 'active' | 'draft'): Forecast => ({
    levels,
    congested: sumUp(congested.map((each) => each[side])),
  });
  return {
    activeVersion: active.ref.version,
    cells: carrying.length,
    sizedCells: carrying.filter(({ config }) => hasCapacity(config)).length,
    bearers: cells.reduce((sum, { usage }) => sum + usage.bearers, 0),
    active: forecast(before.levels, 'active'),
    draft: stranded ? null : forecast(after.levels, 'draft'),
    stranded: stranded ? `This table ${stranded}.` : null,
    congestedCells: congested.length,
    worstCells: congested.sort((a, b) => differs(b) - differs(a) || b.loadPct - a.loadPct).slice(0, CELLS_LISTED),
    warnings: lintPolicy(policy, sheddable, metricsSentBy(cells.filter(isReporting))),
  };
}

export async function warningsFor(context: Context, name: string): Promise<PolicyWarning[]> {
  const { active, cells } = await context.runtime.read((network) => takeSnapshot(network, name));
  const reporting = cells.filter((cell) => !isSilent(context, cell));
  return lintPolicy(active.policy, countSheddable(cells, active), metricsSentBy(reporting));
}

/** What one version would do, added up cell by cell. */
class Study {
  private readonly tallies: ReachTally[];

  constructor(private readonly rulebook: Rulebook) {
    this.tallies = rulebook.policy.levels.map((row) => new ReachTally(rulebook, row));
  }

  get levels(): LevelReach[] {
    return this.tallies.map(({ reach }) => reach);
  }

  addCell(cell: CellState, reporting: boolean): Outcome | undefined {
    const sessions = sessionsIn(cell).filter((session) => !this.rulebook.protects(session));
    for (const tally of this.tallies) tally.addCell(cell, sessions);
    return reporting ? outcomeUnder(cell, this.rulebook) : undefined;
  }
}

/** Then no bearer can be stranded, and none need be looked at. */
function keepsEveryQci(active: Rulebook, draft: Rulebook): boolean {
  return active.policy.qci.every((row) => draft.findQci(row.qci)?.resourceType === row.resourceType);
}

/** Whether default bearers are raised decides their ARP, so activating such a draft would change it. */
function resettle(cell: CellState, draft: Rulebook): CellState {
  const ues = [...cell.ues].map((ue) => ({
    ...ue,
    sessions: ue.sessions.map((session) => settle(session, session.bearers, draft)),
  }));
  return { ...cell, ues: new Set(ues) };
}

function sumUp(outcomes: readonly Outcome[]): Forecast['congested'] {
  return {
    stuck: outcomes.filter(({ level }) => level > 0).length,
    drops: outcomes.reduce((sum, { drops }) => sum + drops, 0),
    throttles: outcomes.reduce((sum, { throttles }) => sum + throttles, 0),
  };
}
