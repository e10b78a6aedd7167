import type { SeriesPoint, Survey } from '@/server/services/schemas/mapping';
import type { Sample } from '../trace';

const POINTS = 240;
const STEPS_COUNTED = 1_000;

class Loads {
  max: number | null = null;
  private sum = 0;
  private count = 0;

  add(pct: number | undefined): void {
    if (pct === undefined) return;
    this.sum += pct;
    this.count += 1;
    this.max = Math.max(this.max ?? 0, pct);
  }

  get mean(): number | null {
    return this.count > 0 ? this.sum / this.count : null;
  }
}

export type FileFigures = Pick<
  Survey,
  'cells' | 'from' | 'to' | 'periodSeconds' | 'samples' | 'maxDlPct' | 'maxUlPct' | 'series'
>;

/** Sums up samples that come in order of time. */
export class Figures {
  private samples = 0;
  private readonly whole = { dl: new Loads(), ul: new Loads() };
  private readonly lastTimes = new Map<string, number>();
  private readonly steps = new Map<number, number>();
  private readonly points: { slot: number; at: number; dl: Loads; ul: Loads }[] = [];

  constructor(private readonly range: { readonly from: number; readonly to: number }) {}

  add({ at, cell, dlPct, ulPct }: Sample): void {
    const { from, to } = this.range;
    const slot = Math.floor((POINTS * (at - from)) / (to - from + 1));
    let point = this.points.at(-1);
    if (point?.slot !== slot) this.points.push((point = { slot, at, dl: new Loads(), ul: new Loads() }));
    point.dl.add(dlPct);
    point.ul.add(ulPct);
    this.whole.dl.add(dlPct);
    this.whole.ul.add(ulPct);
    this.samples += 1;

    const step = at - (this.lastTimes.get(cell) ?? at);
    const seen = this.steps.get(step);
    if (step > 0 && (seen !== undefined || this.steps.size < STEPS_COUNTED)) this.steps.set(step, (seen ?? 0) + 1);
    this.lastTimes.set(cell, at);
  }

  result(): FileFigures {
    const { samples, range, whole } = this;
    const [step] = [...this.steps].sort(([a, aCount], [b, bCount]) => bCount - aCount || a - b)[0] ?? [];
    const series = this.points.map(({ at, dl, ul }): SeriesPoint => ({
      at,
      dlPct: dl.mean,
      ulPct: ul.mean,
      maxDlPct: dl.max,
      maxUlPct: ul.max,
    }));
    return {
      cells: [...this.lastTimes.keys()].sort(),
      from: samples > 0 ? range.from : null,
      to: samples > 0 ? range.to : null,
      periodSeconds: step === undefined ? null : step / 1_000,
      ...{ samples, maxDlPct: whole.dl.max, maxUlPct: whole.ul.max, series },
    };
  }
}
