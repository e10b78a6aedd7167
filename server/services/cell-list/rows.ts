import type { FieldFault } from '@/lib/input-error';
import { parseRate } from '@/lib/parse-rate';
import type { Cell } from '@/server/engine';
import { isAmbiguousNumber, placeOf, type SheetRow, type Table } from '@/server/files/table';
import { baseIn, ecgiColumns, unitIn, type Column } from './columns';
import { CELL_FIELD_NAMES, isRateField, RATE_UNITS, type CellImportOptions } from '../schemas/cell-list';
import { baseOf, ecgiOf, ecgiParts, readDegrees, type Base, type Read } from '../schemas/cell-place';

const NOTHING = /^(|-|–|#?n\/a|nil|null|unknown)$/i;
const MODES: [RegExp, Cell['mode']][] = [
  [/^enforc(e|ing)$/i, 'enforce'],
  [/^(only )?observ(e|ing)( only)?$/i, 'observe'],
];
const ACCESSES: [RegExp, Cell['access']][] = [
  [/^(4g|lte|4g[ /-]?lte|e-?utran?)([ _-]?(a|advanced|fdd|tdd))?$/i, 'lte'],
  [/^(5g|nr|5g[ /-]?nr|ng-?ran)([ _-]?(n?sa|fdd|tdd))?$/i, '5g'],
  [/^(wi[ -]?fi|wlan)( ?\de?)?$/i, 'wifi'],
];
/** Every MNC of these countries has three digits, though a spreadsheet drops its leading zeros. */
const THREE_DIGIT_MNCS = /^(302|31[0-6])$/;
const CHARACTERS_QUOTED = 40;

/** A field that is there but undefined is to be cleared. */
export type Edits = { -readonly [Field in keyof Cell]?: unknown };

/** Reads each row by itself. Whether it makes a sound cell is left to the caller. */
export class RowReader {
  readonly faults: FieldFault[] = [];
  /** Headings over rates that have no unit anywhere. */
  readonly unitless = new Set<string>();
  private readonly ecgiKeys: Column[];
  private readonly base: Base | undefined;

  constructor(
    private readonly table: Table<Column>,
    private readonly options: CellImportOptions,
  ) {
    this.ecgiKeys = ecgiColumns(table.keys);
    this.base = baseIn(this.textAt(table.header, this.ecgiKeys.at(-1) ?? 'ecgi')) ?? this.usualBase();
  }

  /** The place of a field, or of its row if no column holds it. */
  place(row: SheetRow, field: keyof Cell): string {
    const column = this.table.keys.indexOf(field === 'ecgi' ? (this.ecgiKeys.at(-1) ?? field) : field);
    return column < 0 ? `Row ${row.number}, ${CELL_FIELD_NAMES[field]}` : placeOf(this.table, row, column);
  }

  unitOf(key: Column): string | undefined {
    return unitIn(this.textAt(this.table.header, key)) ?? (this.options.unit && RATE_UNITS[this.options.unit]);
  }

  /** Undefined if any of it is at fault. A blank clears what only describes a cell, and leaves the rest alone. */
  read(row: SheetRow): Edits | undefined {
    const edits: Edits = {};
    const faultsBefore = this.faults.length;
    const take = (field: keyof Cell, text: string, { value, error }: Read<unknown>): void => {
      if (error === undefined) edits[field] = value;
      else
        this.faults.push({
          field: this.place(row, field),
          message: `${error}, not “${text.slice(0, CHARACTERS_QUOTED)}”`,
        });
    };
    for (const [column, key] of this.table.keys.entries()) {
      const text = row.cells[column] ?? '';
      if (key === 'id' || key === 'area') edits[key] = text || undefined;
      else if (key === 'policy' && text) edits.policy = text;
      else if (key === 'latitude' || key === 'longitude')
        take(key, text, NOTHING.test(text) ? { value: undefined } : readDegrees(text, key));
      else if (key === 'mode' && text) take(key, text, readMode(text));
      else if (key === 'access') take(key, text, NOTHING.test(text) ? { value: undefined } : readAccess(text));
      else if (key && isRateField(key) && !NOTHING.test(text)) take(key, text, this.readRate(key, text));
    }
    if (this.ecgiKeys.length > 0) {
      const texts = this.ecgiKeys.map((key) => this.textAt(row, key));
      const isBlank = NOTHING.test(texts.at(-1) ?? '');
      take('ecgi', texts.join('-'), isBlank ? { value: undefined } : ecgiOf(this.partsIn(row), this.base));
    }
    return this.faults.length === faultsBefore ? edits : undefined;
  }

  private readRate(key: Column, text: string): Read<number> {
    if (isAmbiguousNumber(this.table, text)) {
      return { error: 'must have no mark for thousands, and fewer or more than three decimals' };
    }
    const plain = /^[\d.]+e[+-]?\d+$/i.test(text) ? String(Number(text)) : text;
    // Nothing is nothing in any unit.
    const unit = /^[\d\s.,]+$/.test(plain) && /[1-9]/.test(plain) ? this.unitOf(key) : '';
    if (unit === undefined) this.unitless.add(this.textAt(this.table.header, key));
    const { kbps, error } = parseRate(plain + (unit ?? RATE_UNITS.mbps));
    return error === undefined ? { value: kbps } : { error: unit ? `is in ${unit}, and ${error}` : error };
  }

  private partsIn(row: SheetRow): string[] {
    // A column with a blank in it often comes out of a data tool as 411.0.
    const texts = this.ecgiKeys.map((key) => this.textAt(row, key).replace(/^(\d+)\.0+$/, '$1'));
    if (this.ecgiKeys[0] !== 'mcc') return ecgiParts(texts.join('-'), this.base);
    const [mcc = '', mnc = '', ...ids] = texts;
    return [mcc, mnc && THREE_DIGIT_MNCS.test(mcc) ? mnc.padStart(3, '0') : mnc, ...ids];
  }

  /** Where every cell identity that shows its base shows the same one, the others have it too. */
  private usualBase(): Base | undefined {
    const shown = this.table.rows.flatMap((row) => {
      const [, , identity, cell] = this.partsIn(row);
      return (identity && cell === undefined && !NOTHING.test(identity) && baseOf(identity)) || [];
    });
    return new Set(shown).size === 1 ? shown[0] : undefined;
  }

  private textAt(row: SheetRow, key: Column): string {
    return row.cells[this.table.keys.indexOf(key)] ?? '';
  }
}

function readAccess(text: string): Read<Cell['access']> {
  const value = ACCESSES.find(([spelling]) => spelling.test(text))?.[1];
  return value ? { value } : { error: 'must be LTE, 5G or Wi-Fi' };
}

function readMode(text: string): Read<Cell['mode']> {
  const value = MODES.find(([spelling]) => spelling.test(text))?.[1];
  return value ? { value } : { error: 'must be enforce or observe' };
}
