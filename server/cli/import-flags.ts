import { Option, type Command } from 'commander';
import { InputError, parseInput } from '@/lib/input-error';
import {
  DATE_ORDERS,
  mappingSchema,
  METRIC_KEYS,
  REPEAT_RULES,
  UNITS,
  type Mapping,
  type Quantity,
  type Unit,
} from '@/server/services/schemas/mapping';

export { refuseQuestions } from '@/server/services/schemas/mapping';

export interface MappingFlags extends Omit<Mapping, 'time' | 'date' | 'cell' | 'dl' | 'ul' | 'metrics'> {
  readonly map?: readonly string[];
  readonly unit?: Unit;
  readonly totalPrbs?: string;
}

const DL = '(dl|down|downlink)';
const UL = '(ul|up|uplink)';
const LOAD = '(prbs?|rb)?(load|util|utili[sz]ation|usage)?(pct|percent)?';
const either = (side: string, word: string): string => `${side}(prbs?)?${word}(prbs?)?|(prbs?)?${word}(prbs?)?${side}`;

/** Matched in lower case, without punctuation. */
const FIELDS = {
  time: 'time|timestamp|datetime|at|ts|hour',
  date: 'date|day',
  cell: 'cell(id|name)?|site|sector|carrier',
  dl: `${DL}${LOAD}|${LOAD}${DL}(pct)?|${LOAD}`,
  ul: `${UL}${LOAD}|${LOAD}${UL}(pct)?`,
  dlUsed: `${either(DL, 'used')}|used`,
  ulUsed: either(UL, 'used'),
  dlTotal: either(DL, '(total|avail|available)'),
  ulTotal: either(UL, '(total|avail|available)'),
  total: '(total|avail|available)(prbs?)?',
  controlPct: '(control|pdcch|cce)(pct)?',
  cpuPct: 'cpu(pct)?',
  users: 'users|ues',
  bearers: 'bearers|erabs|drbs',
  lossPct: '(packet)?loss(pct)?',
  delayMs: '(delay|latency)(ms)?',
};
type Field = keyof typeof FIELDS;
const FIELD_NAMES = Object.keys(FIELDS) as Field[];

export function addMappingFlags(command: Command): Command {
  const collect = (pair: string, pairs: readonly string[] = []): string[] => [...pairs, pair];
  return command
    .option('--map <field=column>', `name a column, or none; repeatable. Fields: ${FIELD_NAMES.join(', ')}`, collect)
    .addOption(new Option('--unit <unit>', 'what the loads are in').choices(UNITS))
    .option('--total-prbs <number>', 'the loads count PRBs, out of this many')
    .option('--time-zone <zone>', 'of times that state none, such as Europe/Madrid or +05:30 (default: UTC)')
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2026').choices(DATE_ORDERS))
    .option('--day <date>', 'the day of times that have none, such as 2026-03-10')
    .option('--cell-name <name>', "the file is one cell, of this name (default: the file's name)")
    .addOption(new Option('--repeats <rule>', 'what counts where rows disagree').choices(REPEAT_RULES))
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--encoding <name>', 'of a text file, such as gbk or windows-1251')
    .option('--decimal <mark>', 'the decimal mark: . or ,');
}

function columnsByField(pairs: readonly string[]): Partial<Record<Field, string[]>> {
  const columns: Partial<Record<Field, string[]>> = {};
  for (const pair of pairs) {
    const [, name, column] = /^([^=]+)=(.*\S.*)$/s.exec(pair) ?? [];
    if (!name || !column) throw new InputError(`--map ${pair}: write FIELD=COLUMN, such as --map dl="DL PRB usage"`);
    const key = name.toLowerCase().replace(/[^a-z]/g, '');
    const field = key ? FIELD_NAMES.find((each) => new RegExp(`^(${FIELDS[each]})$`).test(key)) : undefined;
    if (!field) throw new InputError(`--map ${pair}: "${name}" is not one of ${FIELD_NAMES.join(', ')}`);
    columns[field] = [...(columns[field] ?? []), ...(column === 'none' ? [] : [column.trim()])];
  }
  return columns;
}

/** A total is a number of PRBs. Longer numbers are the names of counters. */
function totalOf(text: string | undefined): Quantity['total'] {
  return text !== undefined && /^\d{1,6}(\.\d+)?$/.test(text) ? Number(text) : text;
}

export function mappingFromFlags(flags: MappingFlags): Mapping {
  const { sheet, encoding, decimal, day, dateOrder, timeZone, cellName, repeats, totalPrbs } = flags;
  if (totalPrbs !== undefined && !(Number(totalPrbs) > 0)) {
    throw new InputError('--total-prbs must be a number above 0, such as 100');
  }
  const named = columnsByField(flags.map ?? []);
  const load = (side: 'dl' | 'ul'): Quantity => {
    const used = named[`${side}Used`];
    const total = totalOf((named[`${side}Total`] ?? named.total)?.at(-1) ?? totalPrbs);
    return { columns: used ?? named[side], unit: used || total !== undefined ? 'count' : flags.unit, total };
  };
  const mapping = {
    ...{ sheet, encoding, decimal, day, dateOrder, timeZone, cellName, repeats },
    ...{ time: named.time?.at(-1), date: named.date?.at(-1), cell: named.cell, dl: load('dl'), ul: load('ul') },
    metrics: Object.fromEntries(METRIC_KEYS.map((key) => [key, { columns: named[key] }])),
  };
  return parseInput(mappingSchema, withoutBlanks(mapping) ?? {});
}

function withoutBlanks(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const entries = Object.entries(value)
    .map(([key, each]) => [key, withoutBlanks(each)])
    .filter(([, each]) => each !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
