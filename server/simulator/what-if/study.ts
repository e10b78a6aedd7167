import { SECOND_MS } from '@/lib/time';
import type { StoredSample, SurveyedCell } from '@/server/services/lab/port';
import type { CellOutcome, LevelTimes, WhatIfInputs, WhatIfOutcome } from '@/server/services/schemas/what-if';
import { fractionOf } from '../model/random';
import { SAMPLE_STEP_MS } from '../replay/playback';
import { ASSUMED_CAPACITY } from '../town/cells';
import { effortOf, modelStretch } from './bearers';
import { DayProfile, localTimeIn, type LocalTime } from './busy-hour';
import { byHeadroom, growthCurve, headroomOf } from './headroom';
import { findLevels } from './levels';
import { configOf } from './lone-cell';
import { LossBook } from './loss-book';
import { Timelines } from './timeline';

const FIRST_LISTED = 8;

/** What is kept of a cell once its samples have been let go. */
interface Finding {
  readonly outcome: Omit<CellOutcome, 'noDataMs' | 'dropped' | 'throttled' | 'refused'>;
  readonly congestedSamples: number;
  modelledSamples: number;
}

function sumOf<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += valueOf(item);
  return sum;
}

const measuredMs = (levelMs: LevelTimes): number => sumOf(Object.values(levelMs), (ms) => ms);

/** One what-if in the making. Every cell is measured first; then the congested ones are modelled. */
export class Study {
  /** What it would take to model all the congestion found so far. */
  effort = 0;
  private readonly findings = new Map<string, Finding>();
  private readonly timelines: Timelines;
  private readonly localTime: LocalTime;
  private readonly profile: DayProfile;
  private readonly losses = new LossBook();
  private readonly span = { from: Infinity, to: -Infinity };
  private unmeasuredSamples = 0;

  constructor(private readonly inputs: WhatIfInputs) {
    const { growth, period, timeZone } = inputs;
    this.timelines = new Timelines(growth, period.kind === 'stretch' ? period.to : undefined);
    this.localTime = localTimeIn(timeZone);
    this.profile = new DayProfile(this.localTime);
  }

  measure(surveyed: SurveyedCell, samples: readonly StoredSample[]): void {
    const { policy, growth } = this.inputs;
    const config = configOf(surveyed);
    const timeline = this.timelines.of(samples);
    const { levelMs, triggeredMs, stretches } = findLevels(timeline, config, policy);
    const { busyHour, meanPcts } = new DayProfile(this.localTime).add(timeline);
    const outcome = {
      cell: surveyed.cell,
      samples: samples.length,
      levelMs,
      congestedMs: measuredMs(levelMs) - (levelMs[0] ?? 0),
      triggeredMs,
      ...headroomOf(timeline, policy, growth),
      busyHour,
      busyHourPct: busyHour === null ? null : (meanPcts[busyHour] ?? null),
      capacityAssumed: !surveyed.capacity,
    };
    const congestedSamples = sumOf(stretches, (stretch) => stretch.samples.length);
    this.findings.set(surveyed.cell, { outcome, congestedSamples, modelledSamples: 0 });
    this.profile.add(timeline);
    this.effort += sumOf(stretches, (stretch) => effortOf(stretch, config));
    this.unmeasuredSamples += sumOf(samples, ([, , , , , wasModelled]) => Number(wasModelled));
    this.span.from = Math.min(this.span.from, timeline[0]?.at ?? Infinity);
    this.span.to = Math.max(this.span.to, timeline.at(-1)?.until ?? -Infinity);
  }

  isCongested({ cell }: SurveyedCell): boolean {
    return (this.findings.get(cell)?.congestedSamples ?? 0) > 0;
  }

  /** Models this share of the cell's congested stretches. They are drawn by lot, the same way in every run. */
  model(
    surveyed: SurveyedCell,
    samples: readonly StoredSample[],
    share: number,
    onEffort: (effort: number) => void,
  ): void {
    const { cell } = surveyed;
    const { policy } = this.inputs;
    const config = configOf(surveyed);
    const finding = this.findings.get(cell);
    if (!finding) throw new Error('A cell is measured before it is modelled');
    for (const stretch of findLevels(this.timelines.of(samples), config, policy).stretches) {
      if (fractionOf('modelled', cell, stretch.samples[0].at) < share) {
        modelStretch(stretch, config, policy, (service, loss) => this.losses.count(cell, service, loss));
        finding.modelledSamples += stretch.samples.length;
      }
      onEffort(effortOf(stretch, config));
    }
  }

  conclude(): WhatIfOutcome {
    const findings = [...this.findings.values()];
    const cells = findings.map(({ outcome, congestedSamples, modelledSamples }): CellOutcome => ({
      ...outcome,
      noDataMs: this.span.to - this.span.from - measuredMs(outcome.levelMs),
      ...(modelledSamples < congestedSamples
        ? { dropped: null, throttled: null, refused: null }
        : this.losses.ofCell(outcome.cell)),
    }));
    const congested = cells.filter(({ congestedMs }) => congestedMs > 0);
    const levelMs: LevelTimes = {};
    for (const [level, ms] of cells.flatMap((cell) => Object.entries(cell.levelMs))) {
      levelMs[Number(level)] = (levelMs[Number(level)] ?? 0) + ms;
    }
    const highest = cells.reduce((a, b) => (b.peakPct > a.peakPct ? b : a));
    const congestedSamples = sumOf(findings, (finding) => finding.congestedSamples);
    const modelledSamples = sumOf(findings, (finding) => finding.modelledSamples);
    const { dlKbps, ulKbps } = ASSUMED_CAPACITY;
    const summary = {
      ...this.span,
      cellCount: cells.length,
      congestedCells: congested.length,
      samples: sumOf(cells, (cell) => cell.samples),
      unmeasuredSamples: this.unmeasuredSamples,
      levelMs,
      congestedMs: sumOf(cells, (cell) => cell.congestedMs),
      triggeredMs: sumOf(cells, (cell) => cell.triggeredMs),
      noDataMs: sumOf(cells, (cell) => cell.noDataMs),
      peak: { cell: highest.cell, at: highest.peakAt, pct: highest.peakPct },
      busyHour: this.profile.busyHour,
      hourlyPct: this.profile.meanPcts,
      firstToRunOut: byHeadroom(cells)
        .slice(0, FIRST_LISTED)
        .map(({ cell, runsOutAt, peakRunsOutAt }) => ({ cell, runsOutAt, peakRunsOutAt })),
      growthCurve: growthCurve(cells, this.inputs.growth),
      modelled: {
        congestedSamples,
        modelledSamples,
        secondsPerSample: SAMPLE_STEP_MS / SECOND_MS,
        assumed: { cells: congested.filter((cell) => cell.capacityAssumed).length, dlKbps, ulKbps },
        ...this.losses.scaledBy(congestedSamples / Math.max(1, modelledSamples)),
      },
    };
    return { summary, cells };
  }
}
