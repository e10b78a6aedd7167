import { InputError } from '@/lib/input-error';
import { listInWords } from '@/lib/units';

/** `percent` is certain, by a standard. `likelyPercent` is only a header's word, and exports do put shares under it. */
export type LoadUnit = 'share' | 'percent' | 'likelyPercent';

export interface Column {
  readonly index: number;
  readonly name: string;
}

export interface LoadColumn extends Column {
  readonly unit: LoadUnit;
}

export interface Columns {
  /** One column, or a date and then a time of day. */
  readonly time: readonly Column[];
  readonly cell: Column | undefined;
  readonly dl: LoadColumn | undefined;
  readonly ul: LoadColumn | undefined;
}

// Headers are matched in lower case, with everything but letters and digits left out.
const TIME = /^(time|timestamp|datetime|ts|(period)?(start|begin|end)time|meastime(stamp(rf)?)?)(utc)?$/;
const DATE = /^(date|day)$/;
const CELL = /^((nr|lte|eutran)?cell(id|identity|name)?|eutrancell[ft]dd|nrcell[cd]u|ecgi|eci|nci)$/;
const SITE = /^(site|sector|enodeb|gnodeb|enb|gnb)(id|name)?$/;
const LOAD = '(prb)?(load|util|utili[sz]ation|usage)(rate)?';
const PERCENT = '(pct|percent)';
const PRB_COUNT = /^(?!.*(period|time)).*prb/;

type Side = 'dl' | 'ul';
const SIDE_NAMES = { dl: '(dl|down|downlink)', ul: '(ul|up|uplink)' };

function unitOf(key: string, side: Side): LoadUnit | undefined {
  const way = SIDE_NAMES[side];
  const is = (pattern: string): boolean => new RegExp(`^(${pattern})$`).test(key);
  if (is(`rb${way}|${way}share`)) return 'share';
  // TS 28.552 5.1.1.2 defines these as percentages.
  if (is(`(rru)?prbtot${side}`)) return 'percent';
  const isLoad = is(`(${way}${LOAD}|${LOAD}${way})${PERCENT}?|(${way}(prb)?|prb${way})${PERCENT}`);
  return isLoad || (side === 'dl' && is(`${LOAD}${PERCENT}?`)) ? 'likelyPercent' : undefined;
}

function keyOf(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('%', 'pct')
    .replace(/[^\p{L}\d]/gu, '');
}

function quoted(columns: readonly Column[]): string {
  return listInWords(columns.map(({ name }) => `"${name}"`));
}

function atMostOne<Found extends Column>(found: readonly Found[], what: string): Found | undefined {
  if (found.length > 1) throw new InputError(`${quoted(found)} could each be the ${what}: rename all but one`);
  return found[0];
}

/** Tells the header from a title above it. */
export function isHeader(names: readonly string[]): boolean {
  return names.filter(Boolean).length > 1 && names.map(keyOf).some((key) => TIME.test(key) || DATE.test(key));
}

export function findColumns(names: readonly string[]): Columns {
  const columns = names.map((name, index) => ({ index, name, key: keyOf(name) }));
  const matching = (pattern: RegExp): Column[] => columns.filter(({ key }) => pattern.test(key));
  const loads = (side: Side): LoadColumn[] =>
    columns.flatMap((column) => {
      const unit = unitOf(column.key, side);
      return unit ? [{ ...column, unit }] : [];
    });

  const dl = atMostOne(loads('dl'), 'downlink load');
  const ul = atMostOne(loads('ul'), 'uplink load');
  if (!dl && !ul) {
    const counts = matching(PRB_COUNT);
    const cause =
      counts.length > 0
        ? `the load cannot be known: ${quoted(counts)} may count PRBs, but nothing says of what total`
        : `no column holds a load: the header has ${quoted(columns.filter(({ name }) => name).slice(0, 12))}`;
    throw new InputError(`${cause}. Give the load in % as dl_pct or ul_pct, or from 0 to 1 as rb_down or rb_up`);
  }
  const time = [atMostOne(matching(DATE), 'date'), atMostOne(matching(TIME), 'time')].filter((column) => !!column);
  const cell = atMostOne(matching(CELL), 'cell') ?? atMostOne(matching(SITE), 'cell');
  return { time, cell, dl, ul };
}
