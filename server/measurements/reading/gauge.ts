import type { Quantity, SkipReason, Unit } from '@/server/services/schemas/mapping';
import type { Row } from '../formats/grid';
import { SUSPECT } from '../formats/pm-xml';
import { isGap, type NumberReader } from '../values/numbers';

/** Counters overshoot 100% a little. More than that is a glitch, or another unit. */
export const HIGHEST_PCT = 105;
const PERCENT_PER_UNIT = { percent: 1, share: 100, permille: 0.1, count: 100 };

/** The values of a quantity as they are written, for judging their unit. */
export interface Spread {
  /** Those with a percent sign, which the other figures leave out. */
  signed: number;
  count: number;
  min: number;
  max: number;
  above1: number;
  above100: number;
  fractional: boolean;
  alwaysOutOf100: boolean;
  /** How many came to more than 100% in the unit that was tried. */
  tooHigh: number;
  readonly unit: Unit;
}

/** Reads one quantity from rows: a column, a sum of columns, or either out of a total. */
export class Gauge {
  readonly spread: Spread;
  readonly columns: readonly number[];
  readonly totalColumn: number | undefined;
  private readonly total: number;

  constructor(
    { columns = [], unit = 'percent', total }: Quantity,
    names: readonly string[],
    private readonly numbers: NumberReader,
    private readonly isPercentage = true,
  ) {
    this.columns = columns.map((name) => names.indexOf(name));
    this.totalColumn = typeof total === 'string' ? names.indexOf(total) : undefined;
    this.total = typeof total === 'number' ? total : isPercentage ? 100 : 1;
    this.spread = {
      ...{ signed: 0, count: 0, min: Infinity, max: 0, above1: 0, above100: 0, tooHigh: 0 },
      ...{ fractional: false, alwaysOutOf100: true, unit },
    };
  }

  isCarriedBy({ cells }: Row): boolean {
    return cells[this.columns[0] ?? -1] !== undefined;
  }

  read({ cells }: Row): number | SkipReason {
    let sum = 0;
    for (const column of this.columns) {
      const cell = cells[column];
      // A performance file may lack the lesser counters of a sum for some of its cells.
      if (cell === undefined && column !== this.columns[0]) continue;
      sum += this.numbers.read(cell ?? '');
      if (Number.isNaN(sum)) return faultOf(cell);
    }
    if (sum < 0) return 'outOfRange';
    if (this.numbers.signed) {
      this.spread.signed += 1;
      return sum > HIGHEST_PCT ? 'outOfRange' : sum;
    }
    const total = this.totalColumn === undefined ? this.total : this.numbers.read(cells[this.totalColumn] ?? '');
    if (Number.isNaN(total)) return faultOf(cells[this.totalColumn ?? -1]);
    if (total <= 0) return 'zeroTotal';
    this.note(sum, total);
    if (!this.isPercentage) return sum / total;

    const { unit } = this.spread;
    const exact = (PERCENT_PER_UNIT[unit] * sum) / (unit === 'count' ? total : 1);
    // Rounding keeps 0.07 x 100 from becoming 7.000000000000001.
    if (exact <= HIGHEST_PCT) return Math.round(exact * 1e9) / 1e9;
    this.spread.tooHigh += 1;
    return 'outOfRange';
  }

  private note(value: number, total: number): void {
    const { spread } = this;
    spread.count += 1;
    spread.min = Math.min(spread.min, value);
    spread.max = Math.max(spread.max, value);
    if (100 * value > HIGHEST_PCT) spread.above1 += 1;
    if (value > HIGHEST_PCT) spread.above100 += 1;
    spread.fractional ||= !Number.isInteger(value);
    spread.alwaysOutOf100 &&= total === 100;
  }
}

function faultOf(cell = ''): SkipReason {
  if (cell === SUSPECT) return 'suspect';
  return isGap(cell) ? 'gap' : 'badNumber';
}
