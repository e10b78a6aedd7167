import { tidy } from '@/server/files/rows';

export type DecimalMark = '.' | ',';

const GAP = /^(|[-–—]+|nil|null|nan|none|n[/.]?a\.?|#.*|\/0?|\\n|\?|-?inf(inity)?|div\/?0)$/i;
/** Such as 1,234: a thousand and more, or one and a bit. */
const DOUBTFUL = /^[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^\d{1,3}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
const PLAIN = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

export function isGap(text: string): boolean {
  return GAP.test(tidy(text));
}

/** Reads numbers with either decimal mark, and keeps count of which one the file shows. */
export class NumberReader {
  readonly marks = { '.': 0, ',': 0 };
  /** The first number with each mark that reads two ways. */
  readonly doubtful: Partial<Record<DecimalMark, string>> = {};
  /** Whether the last number had a percent sign. */
  signed = false;

  constructor(private readonly decimal: DecimalMark | undefined) {}

  /** NaN for anything else, gaps included. */
  read(cell: string): number {
    this.signed = false;
    const quick = Number(cell);
    // Most cells are plain, and this is the hottest line of an import.
    if (quick >= 0 && quick < Infinity && cell.charCodeAt(0) >= 48 && !(cell.charCodeAt(1) > 57)) {
      const point = cell.indexOf('.');
      if (point < 0) return quick;
      if (cell.length - point !== 4 && cell.charCodeAt(cell.length - 1) >= 48) {
        this.marks['.'] += 1;
        return quick;
      }
    }
    const text = /^[\d.,%]*$/.test(cell) ? cell : tidy(cell).normalize('NFKC').replace(/^'/, '').replace('−', '-');
    this.signed = text.endsWith('%') || text.startsWith('%');
    return this.readDigits(this.signed ? text.replace('%', '').trim() : text);
  }

  private readDigits(text: string): number {
    const mark = text.includes(',') ? ',' : '.';
    if (DOUBTFUL.test(text) && !this.signed) {
      this.doubtful[mark] ??= text;
      return Number(text.replace(mark, (this.decimal ?? mark) === mark ? '.' : ''));
    }
    if (PLAIN.test(text)) {
      if (text.includes(mark)) this.marks[mark] += 1;
      return Number(text.replace(',', '.'));
    }
    const [, group] = GROUPED.exec(text) ?? [];
    if (!group) return NaN;
    if (group === '.' || group === ',') this.marks[group === '.' ? ',' : '.'] += 1;
    return Number(text.replaceAll(group, '').replace(',', '.'));
  }
}
