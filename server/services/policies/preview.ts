import {
  cellsUnder,
  hasCapacity,
  sessionsIn,
  strandedBearers,
  type CellState,
  type Policy,
  type Rulebook,
} from '@/server/engine';
import { settle } from '@/server/engine/rules/settle';
import type { Context } from '../context';
import type { PolicyWarning } from '../schemas/policies';
import { describeStranded, keepsEveryQci } from './stranding';
import { lintPolicy, metricsSentBy } from './lint';
import { givenTime, outcomeUnder, presentLoadPct, type Outcome } from './outcome';
import { ReachTally, type LevelReach } from './reach';
import { SheddableTally, surveySheddable } from './sheddable';
import { isSilent, requirePolicy } from './snapshot';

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
export function previewPolicy(context: Context, name: string, draft?: Policy): Promise<Preview> {
  const { runtime, surveys } = context;
  return surveys.share(['preview', name, draft], async () => {
    for (;;) {
      const active = await runtime.read((network) => requirePolicy(network, name));
      const comparison = new Comparison(active, draft ?? active.policy);
      await surveys.walk(
        (network) => cellsUnder(network, name),
        (cell) => cell.rulebook === active && comparison.addCell(cell, !isSilent(context, cell)),
      );
      // A version that was saved meanwhile is the one to compare with.
      if (await runtime.read((network) => requirePolicy(network, name) === active)) return comparison.preview;
    }
  });
}

export async function warningsFor(context: Context, name: string): Promise<PolicyWarning[]> {
  const { active, sent } = await context.runtime.read((network) => ({
    active: requirePolicy(network, name),
    sent: metricsSentBy(cellsUnder(network, name).filter((cell) => !isSilent(context, cell))),
  }));
  return lintPolicy(active.policy, await surveySheddable(context, active), sent);
}

/** A preview, built up cell by cell. Everything is asked of one while its bearers are in the processor's cache. */
export class Comparison {
  private readonly draft: Rulebook;
  private readonly before: Study;
  private readonly after: Study;
  private readonly sheddable: SheddableTally;
  private readonly mayStrand: boolean;
  private readonly stranded = new Map<number, number>();
  private readonly outcomes: { cell: string; loadPct: number; was?: Outcome; now?: Outcome }[] = [];
  private readonly reporting: Pick<CellState, 'congestion'>[] = [];
  private readonly counts = { cells: 0, sizedCells: 0, bearers: 0 };

  constructor(
    private readonly active: Rulebook,
    private readonly policy: Policy,
  ) {
    this.draft = givenTime(active, policy);
    this.before = new Study(givenTime(active, active.policy));
    this.after = policy === active.policy ? this.before : new Study(this.draft);
    this.sheddable = new SheddableTally(this.draft);
    this.mayStrand = !keepsEveryQci(active, this.draft);
  }

  addCell(cell: CellState, isReporting: boolean): void {
    const { draft, before, after, stranded, counts } = this;
    for (const [qci, count] of this.mayStrand ? strandedBearers([cell], draft) : [])
      stranded.set(qci, (stranded.get(qci) ?? 0) + count);
    const resettles = stranded.size === 0 && this.policy.raiseDefaultBearer !== this.active.policy.raiseDefaultBearer;
    const draftCell = resettles ? resettle(cell, draft) : cell;
    const was = before.addCell(cell, isReporting);
    const now = after === before || stranded.size > 0 ? was : after.addCell(draftCell, isReporting);
    this.sheddable.addCell(draftCell);
    if (was ?? now) this.outcomes.push({ cell: cell.config.id, loadPct: presentLoadPct(cell), was, now });
    if (isReporting) this.reporting.push({ congestion: cell.congestion });
    counts.bearers += cell.usage.bearers;
    counts.cells += Number(cell.usage.bearers > 0);
    counts.sizedCells += Number(cell.usage.bearers > 0 && hasCapacity(cell.config));
  }

  get preview(): Preview {
    const stranded = describeStranded(this.stranded, this.draft);
    const congested = this.outcomes.flatMap(({ cell, loadPct, was, now }): CongestedCell[] => {
      // A draft that strands bearers has no outcome, even in the cells that were studied before that showed.
      const drafted = stranded ? was : now;
      const untouched = { drops: 0, throttles: 0, loadPct, level: 0 };
      return (was ?? drafted) ? [{ cell, loadPct, active: was ?? untouched, draft: drafted ?? untouched }] : [];
    });
    const differs = (each: CongestedCell): number =>
      Number(each.active.level !== each.draft.level || each.active.blindLevel !== each.draft.blindLevel);
    const forecast = ({ levels }: Study, side: 'active' | 'draft'): Forecast => ({
      levels,
      congested: sumUp(congested.map((each) => each[side])),
    });
    return {
      activeVersion: this.active.ref.version,
      ...this.counts,
      active: forecast(this.before, 'active'),
      draft: stranded ? null : forecast(this.after, 'draft'),
      stranded: stranded ? `This table ${stranded}.` : null,
      congestedCells: congested.length,
      worstCells: congested.toSorted((a, b) => differs(b) - differs(a) || b.loadPct - a.loadPct).slice(0, CELLS_LISTED),
      warnings: lintPolicy(this.policy, this.sheddable.groups, metricsSentBy(this.reporting)),
    };
  }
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
