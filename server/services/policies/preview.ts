import { Rulebook, sessionsIn, strandedBearers, type CellState, type Policy } from '@/server/engine';
import { settle } from '@/server/engine/rules/settle';
import type { Context } from '../context';
import type { PolicyWarning } from '../schemas/policies';
import { describeStranded } from '../stranding';
import { lintPolicy } from './lint';
import { givenTime, outcomeUnder, presentLoadPct, type Outcome } from './outcome';
import { ReachTally, type LevelReach } from './reach';
import { countSheddable } from './sheddable';
import { isSilent, pacer, takeSnapshot, type Snapshot } from './snapshot';

const CELLS_LISTED = 5;

export interface Forecast {
  readonly levels: LevelReach[];
  /** Over all the congested cells. */
  readonly congested: { readonly relieved: number; readonly drops: number; readonly throttles: number };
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
  readonly bearers: number;
  readonly active: Forecast;
  /** Null where the draft would strand bearers, and so cannot be activated. */
  readonly draft: Forecast | null;
  readonly stranded: string | null;
  /** The cells whose present load calls for a level under either version. */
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
  const draft = new Rulebook(active.ref, policy);
  const stranded = describeStranded(strandedBearers(cells, draft), draft);
  const draftCells = policy.raiseDefaultBearer === active.policy.raiseDefaultBearer ? cells : resettle(cells, draft);

  const before = await study(cells, givenTime(active, active.policy), isReporting);
  const unchanged = stranded !== undefined || policy === active.policy;
  const after = unchanged ? before : await study(draftCells, givenTime(active, policy), isReporting);

  const congested = cells.flatMap((cell): CongestedCell[] => {
    const { id } = cell.config;
    if (!before.outcomes.has(id) && !after.outcomes.has(id)) return [];
    const loadPct = presentLoadPct(cell);
    const untouched = { drops: 0, throttles: 0, loadPct, level: 0 };
    return [
      { cell: id, loadPct, active: before.outcomes.get(id) ?? untouched, draft: after.outcomes.get(id) ?? untouched },
    ];
  });
  const differs = (each: CongestedCell): number => Number(each.active.level !== each.draft.level);
  const forecast = (levels: LevelReach[], side: 'active' | 'draft'): Forecast => ({
    levels,
    congested: sumUp(congested.map((each) => each[side])),
  });
  return {
    activeVersion: active.ref.version,
    cells: cells.filter(({ usage }) => usage.bearers > 0).length,
    bearers: cells.reduce((sum, { usage }) => sum + usage.bearers, 0),
    active: forecast(before.levels, 'active'),
    draft: stranded ? null : forecast(after.levels, 'draft'),
    stranded: stranded ? `This table ${stranded}.` : null,
    congestedCells: congested.length,
    worstCells: congested.sort((a, b) => differs(b) - differs(a) || b.loadPct - a.loadPct).slice(0, CELLS_LISTED),
    warnings: lintPolicy(policy, countSheddable(draftCells, draft)),
  };
}

export async function warningsFor({ runtime }: Context, name: string): Promise<PolicyWarning[]> {
  const { active, cells } = await runtime.read((network) => takeSnapshot(network, name));
  return lintPolicy(active.policy, countSheddable(cells, active));
}

async function study(
  cells: readonly CellState[],
  rulebook: Rulebook,
  isReporting: (cell: CellState) => boolean,
): Promise<{ levels: LevelReach[]; outcomes: Map<string, Outcome> }> {
  const breathe = pacer();
  const tallies = rulebook.policy.levels.map((row) => new ReachTally(rulebook, row));
  const outcomes = new Map<string, Outcome>();
  for (const cell of cells) {
    const sessions = sessionsIn(cell).filter((session) => !rulebook.protects(session));
    if (cell.usage.bearers > 0) for (const tally of tallies) tally.addCell(cell, sessions);
    const outcome = isReporting(cell) && outcomeUnder(cell, rulebook);
    if (outcome) outcomes.set(cell.config.id, outcome);
    await breathe();
  }
  return { levels: tallies.map(({ reach }) => reach), outcomes };
}

/** Whether default bearers are raised decides their ARP, so activating such a draft would change it. */
function resettle(cells: readonly CellState[], draft: Rulebook): CellState[] {
  return cells.map((cell) => {
    const ues = [...cell.ues].map((ue) => ({
      ...ue,
      sessions: ue.sessions.map((session) => settle(session, session.bearers, draft)),
    }));
    return { ...cell, ues: new Set(ues) };
  });
}

function sumUp(outcomes: readonly Outcome[]): Forecast['congested'] {
  return {
    relieved: outcomes.filter(({ level }) => level === 0).length,
    drops: outcomes.reduce((sum, { drops }) => sum + drops, 0),
    throttles: outcomes.reduce((sum, { throttles }) => sum + throttles, 0),
  };
}
