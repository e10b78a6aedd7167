import type { Cell } from '@/server/engine';
import { columnFinder, type Table } from '@/server/files/table';
import { CELL_FIELD_NAMES, isRateField } from '../schemas/cell-list';
import type { Base } from '../schemas/cell-place';

const ECGI_PART_NAMES = {
  mcc: 'MCC',
  mnc: 'MNC',
  plmn: 'PLMN',
  eci: 'cell identity',
  enb: 'eNB id',
  cellId: 'cell id',
};
export type Column = keyof Cell | keyof typeof ECGI_PART_NAMES;
export const COLUMN_NAMES: Record<Column, string> = { ...CELL_FIELD_NAMES, ...ECGI_PART_NAMES };

const RATE_UNIT = /(?:[kmg]|(?<![a-z]))(?:bps|b\/s|bits?\/s|bit)(?![a-z])/i;
const CAPACITY = ['', 'capacity', 'cell capacity', 'max throughput', 'peak throughput', 'max rate', 'peak rate'];
const BUDGET = ['gbr', 'gbr budget', 'gbr capacity', 'gbr limit', 'max gbr'];
const DOWN = ['dl', 'downlink', 'down'];
const UP = ['ul', 'uplink', 'up'];

function inEitherOrder(directions: readonly string[], nouns: readonly string[]): string[] {
  return directions.flatMap((direction) => nouns.flatMap((noun) => [direction + noun, noun + direction]));
}

const findByName = columnFinder<Column>({
  id: ['name', 'cell', 'cell name', 'eutran cell', 'eutran cell name', 'EUtranCellFDD', 'EUtranCellTDD', 'user label'],
  dlKbps: inEitherOrder(DOWN, CAPACITY),
  ulKbps: inEitherOrder(UP, CAPACITY),
  gbrDlKbps: [...inEitherOrder(DOWN, BUDGET), 'gbr dl budget'],
  gbrUlKbps: [...inEitherOrder(UP, BUDGET), 'gbr ul budget'],
  policy: ['policy name'],
  mode: [],
  area: ['region', 'cluster', 'district', 'zone'],
  latitude: ['lat', 'site latitude', 'cell latitude'],
  longitude: ['lon', 'long', 'lng', 'site longitude', 'cell longitude'],
  ecgi: ['cgi', 'global cell id', 'cell global id', 'cell global identity'],
  access: ['access type', 'kind of access', 'rat', 'rat type', 'technology', 'tech', 'radio access technology'],
  mcc: ['mobile country code'],
  mnc: ['mobile network code'],
  plmn: ['plmn id'],
  eci: ['cell identity', 'eutran cell id', 'eutran cell identity'],
  enb: ['enb id', 'enodeb', 'enodeb id'],
  cellId: ['local cell id', 'lcr id', 'ci'],
});

export function findColumn(heading: string): Column | undefined {
  const rate = findByName(heading.replace(RATE_UNIT, '').replace(/\sin\s*$/i, ''));
  return rate && isRateField(rate) ? rate : findByName(heading);
}

/** Whatever stands in its brackets, such as MHz, counts as a unit, so that it is refused rather than passed over. */
export function unitIn(heading: string): string | undefined {
  const bracketed = /[([]\s*(.+?)\s*[)\]]/.exec(heading)?.[1];
  return RATE_UNIT.exec(heading)?.[0] ?? (bracketed && !findByName(bracketed) ? bracketed : undefined);
}

export function baseIn(heading: string): Base | undefined {
  return /\bhex/i.test(heading) ? 'hex' : /\bdec/i.test(heading) ? 'decimal' : undefined;
}

/** The columns that spell the ECGI, in its order: the first whole set that the table has. */
export function ecgiColumns(keys: readonly (Column | undefined)[]): Column[] {
  const networks: Column[][] = [['mcc', 'mnc'], ['plmn']];
  const identities: Column[][] = [['enb', 'cellId'], ['eci']];
  const sets = networks.flatMap((network) => identities.map((identity) => [...network, ...identity]));
  return [['ecgi'] as Column[], ...sets].find((set) => set.every((key) => keys.includes(key))) ?? [];
}

/** Settles the columns whose meaning depends on the others. */
export function settleColumns(table: Table<Column>): Table<Column> {
  const namedById = !table.keys.includes('id') && !table.keys.includes('enb');
  const keys = table.keys.map((key) => (key === 'cellId' && namedById ? 'id' : key));
  const used = ecgiColumns(keys);
  return {
    ...table,
    keys: keys.map((key) => (key && key in ECGI_PART_NAMES && !used.includes(key) ? undefined : key)),
  };
}
