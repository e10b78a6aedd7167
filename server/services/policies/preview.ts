import {
  bearersOf,
  cellsUnder,
  hasCapacity,
  type CellState,
  type Policy,
  type Rulebook,
  type Ue,
} from '@/server/engine';
import { canCarry } from '@/server/engine/rules/policy-fit';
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
      await surveys.walkUes((ue) => ue.cell.rulebook === active && comparison.addUe(ue));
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

/** A preview, built up in steps: add every UE, and then every cell. */
export class Comparison {
  private readonly present: Rulebook;
  private readonly draft: Rulebook;
  private readonly before: ReachTally;
  private readonly after: ReachTally;
  private readonly sheddable: SheddableTally;
  private readonly mayStrand: boolean;
  /** Whether default bearers are raised decides their ARP, so activating such a draft would change it. */
  private readonly resettles: boolean;
  private readonly stranded = new Map<number, number>();
  private readonly congested: CongestedCell[] = [];
  private readonly reporting: Pick<CellState, 'congestion'>[] = [];
  private readonly counts = { cells: 0, sizedCells: 0, bearers: 0 };

  constructor(
    private readonly active: Rulebook,
    private readonly policy: Policy,
  ) {
    this.present = givenTime(active, active.policy);
    this.draft = givenTime(active, policy);
    this.before = new ReachTally(this.present);
    this.after = policy === active.policy ? this.before : new ReachTally(this.draft);
    this.sheddable = new SheddableTally(this.draft);
    this.mayStrand = !keepsEveryQci(active, this.draft);
    this.resettles = policy.raiseDefaultBearer !== active.policy.raiseDefaultBearer;
  }

  addUe(ue: Ue): void {
    if (this.mayStrand) this.noteStranded(ue);
    const underDraft = this.resettles && this.hasOwnOutcome ? this.resettle(ue) : ue;
    this.before.addUe(ue);
    if (this.hasOwnOutcome) this.after.addUe(underDraft);
    this.sheddable.addUe(underDraft);
  }

  addCell(cell: CellState, isReporting: boolean): void {
    const { counts } = this;
    this.before.addCell(cell);
    if (this.hasOwnOutcome) this.after.addCell(cell);
    if (isReporting) this.noteOutcomes(cell);
    counts.bearers += cell.usage.bearers;
    counts.cells += Number(cell.usage.bearers > 0);
    counts.sizedCells += Number(cell.usage.bearers > 0 && hasCapacity(cell.config));
  }

  get preview(): Preview {
    const { congested } = this;
    const stranded = describeStranded(this.stranded, this.draft);
    const differs = (each: CongestedCell): number =>
      Number(each.active.level !== each.draft.level || each.active.blindLevel !== each.draft.blindLevel);
    const forecast = ({ reach }: ReachTally, side: 'active' | 'draft'): Forecast => ({
      levels: reach,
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

  /** A draft that strands bearers has none, and the active version's is not worked out twice. */
  private get hasOwnOutcome(): boolean {
    return this.after !== this.before && this.stranded.size === 0;
  }

  private noteStranded(ue: Ue): void {
    for (const bearer of bearersOf(ue)) {
      if (!canCarry(this.draft, bearer)) this.stranded.set(bearer.qci, (this.stranded.get(bearer.qci) ?? 0) + 1);
    }
  }

  private noteOutcomes(cell: CellState): void {
    this.reporting.push({ congestion: cell.congestion });
    const was = outcomeUnder(cell, this.present);
    const now = this.hasOwnOutcome ? outcomeUnder(this.underDraft(cell), this.draft) : was;
    if (!was && !now) return;
    const loadPct = presentLoadPct(cell);
    const untouched = { drops: 0, throttles: 0, loadPct, level: 0 };
    this.congested.push({ cell: cell.config.id, loadPct, active: was ?? untouched, draft: now ?? untouched });
  }

  private underDraft(cell: CellState): CellState {
    return this.resettles ? { ...cell, ues: new Set([...cell.ues].map((ue) => this.resettle(ue))) } : cell;
  }

  private resettle({ imsi, cell, sessions }: Ue): Ue {
    return { imsi, cell, sessions: sessions.map((session) => settle(session, session.bearers, this.draft)) };
  }
}

function sumUp(outcomes: readonly Outcome[]): Forecast['congested'] {
  return {
    stuck: outcomes.filter(({ level }) => level > 0).length,
    drops: outcomes.reduce((sum, { drops }) => sum + drops, 0),
    throttles: outcomes.reduce((sum, { throttles }) => sum + throttles, 0),
  };
}
