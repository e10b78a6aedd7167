import { InputError } from '@/lib/input-error';
import { detached, type ByteSource, type ReadOptions } from '@/server/files/bytes';
import { checkWidth } from '@/server/files/rows';
import { Decoder } from '@/server/files/text';
import { readXml, visitXml, type XmlVisitor } from '@/server/files/xml';
import type { Mapping } from '@/server/services/schemas/mapping';
import { toHeading, type Grid, type Row } from './grid';
import { identify } from './pm-objects';

/** Stands for each value of an object whose period is marked as suspect. */
export const SUSPECT = 'suspect';
const KEY_COLUMNS = ['Time', 'Node', 'Cell'];
/** How many cells and periods may wait for more of their counters. */
const OPEN_ROWS = 100_000;
const EXAMPLES = 3;

/** One `measValue`. */
interface Results {
  readonly time: string;
  readonly owner: string;
  readonly object: string;
  readonly values: readonly (readonly [counter: string, value: string])[];
}

/** Reads TS 32.435 and TS 28.532 alike, in the list form and the indexed form. */
function resultsVisitor(onResults: (results: Results) => void): XmlVisitor {
  let counters = new Map<string, string>();
  let values: [string, string][] = [];
  let [root, sender, owner, time, object, position] = ['', '', '', '', '', ''];
  let isSuspect = false;
  const listed = (text: string): string[] => text.split(/\s+/).filter(Boolean);
  const add = (at: string, value: string): void => {
    const counter = counters.get(at);
    // Commas part the bins of a distribution, which is no number.
    if (counter) values.push([counter, value.includes(',') ? `[${value}]` : value]);
  };
  return {
    open(element, { p = '', localDn, userLabel, senderName, endTime = '', measObjLdn = '' }) {
      const name = element.toLowerCase();
      root ||= name;
      if (root !== 'meascollecfile' && root !== 'measdatafile') {
        throw new InputError(
          `this XML is not a 3GPP performance file: it starts with <${element}>, not <measCollecFile> or <measDataFile>`,
        );
      }
      if (name === 'r' || name === 'meastype') position = String(Number(p));
      else if (name === 'measvalue') [object, values, isSuspect] = [measObjLdn, [], false];
      else if (name === 'measinfo') [counters, time] = [new Map<string, string>(), ''];
      else if (name === 'granperiod') time = endTime;
      else if (name === 'filesender') owner = sender = localDn ?? senderName ?? '';
      else if (name === 'managedelement' || name === 'measentity') owner = [localDn, userLabel].find(Boolean) ?? sender;
    },
    close(element, text) {
      const name = element.toLowerCase();
      if (name === 'r') add(position, text.trim());
      else if (name === 'meastype') counters.set(position, text.trim());
      else if (name === 'meastypes') listed(text).forEach((counter, index) => counters.set(String(index + 1), counter));
      else if (name === 'measresults') {
        const results = listed(text);
        if (results.length > 0 && results.length !== counters.size) {
          throw new InputError(
            `"${object}" has ${results.length} results for ${counters.size} counters, so they cannot be matched`,
          );
        }
        results.forEach((value, index) => add(String(index + 1), value));
      } else if (name === 'suspect') isSuspect = /^(true|1)$/i.test(text.trim());
      else if (name === 'measvalue') {
        onResults({ time, owner, object, values: isSuspect ? values.map(([counter]) => [counter, SUSPECT]) : values });
      }
      checkWidth(counters.size);
    },
  };
}

function keyOf({ time, owner, object }: Results): string[] {
  const { node, cell } = identify(owner, object);
  return [time, node, cell];
}

async function listColumns(pieces: AsyncIterable<string>): Promise<Map<string, string[]>> {
  const columns = new Map(KEY_COLUMNS.map((name) => [name, [] as string[]]));
  const note = (name: string, value: string): void => {
    const examples = columns.get(name);
    if (!examples) checkWidth(columns.set(detached(name), [detached(value.slice(0, 80))]).size);
    else if (examples.length < EXAMPLES && value && value.length <= 80 && !examples.includes(value))
      examples.push(detached(value));
  };
  const visitor = resultsVisitor((results) => {
    keyOf(results).forEach((value, index) => note(KEY_COLUMNS[index] ?? '', value));
    for (const [counter, value] of results.values) note(counter, value);
  });
  await readXml(pieces, visitor);
  if (columns.size === KEY_COLUMNS.length) throw new InputError('the performance file holds no measurements');
  return columns;
}

/** One row for each cell and period, gathered from however many `measInfo` hold its counters. */
async function* gatherRows(
  pieces: AsyncIterable<string>,
  wanted: ReadonlyMap<string, number>,
  loads: readonly number[],
): AsyncIterable<Row[]> {
  const open = new Map<string, Record<number, string>>();
  let number = 0;
  const visitor = resultsVisitor((results) => {
    const values = results.values.filter(([counter]) => wanted.has(counter));
    if (values.length === 0) return;
    const base = detached(keyOf(results).join('\n'));
    let key = base;
    // Another value for the same counter starts a row of its own, which then counts as a repeat.
    const clashes = (row = open.get(key)): boolean =>
      values.some(([counter, value]) => (row?.[wanted.get(counter) ?? -1] ?? value) !== value);
    if (clashes()) key = `${base}\n${open.size}`;
    const row = open.get(key) ?? {};
    for (const [counter, value] of values) row[wanted.get(counter) ?? -1] = value.length > 12 ? detached(value) : value;
    open.set(key, row);
  });
  function* release(keep: number): Iterable<Row[]> {
    let rows: Row[] = [];
    for (const [key, values] of open) {
      if (open.size <= keep) break;
      open.delete(key);
      if (!loads.some((column) => column in values)) continue;
      rows.push({ number: ++number, cells: Object.assign(key.split('\n', KEY_COLUMNS.length), values) });
      if (rows.length < 500) continue;
      yield rows;
      rows = [];
    }
    yield rows;
  }
  yield* visitXml(pieces, visitor, () => (open.size > 1.1 * OPEN_ROWS ? release(OPEN_ROWS) : []));
  yield* release(0);
}

export async function openPmXml(source: ByteSource, { encoding }: Mapping, options: ReadOptions): Promise<Grid> {
  const pieces = (reading: ReadOptions): AsyncIterable<string> =>
    new Decoder({ encoding }).decodeAll(source.chunks(reading));
  const columns = await listColumns(pieces(options));
  const names = [...columns.keys()];
  const cell = columns.get('Node')?.length ? ['Node', 'Cell'] : ['Cell'];
  return {
    ...{ format: 'pm-xml', head: [], title: '' },
    headings: [...columns].map(([name, examples]) => toHeading(name, examples)),
    settled: () => ({ mapping: { time: 'Time', cell }, notes: ["A sample's time is the end of its period."] }),
    rows: ({ wanted, loads }, reading) =>
      gatherRows(pieces(reading), new Map(wanted.map((column) => [names[column] ?? '', column])), loads),
  };
}
