import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE_MS, SECOND_MS } from '@/lib/time';
import { runHeadroom } from '@/tests/support/cli';
import { createTestDatabase } from '@/tests/support/postgres';
import { API_TOKEN, spawnServer } from '@/tests/support/server';
import { percentile, type Figure } from './figure';
import { residentMb } from './served';

const CELLS = 2_000;
const PERIOD_MS = 15 * MINUTE_MS;
const WEEK = 672;
const START = Date.UTC(2026, 2, 2);
const WATCH_EVERY_MS = 200;

type Server = Awaited<ReturnType<typeof spawnServer>>;

interface Run {
  readonly seconds: number;
  readonly extraMb: number;
  readonly answersMs: number[];
  readonly commitsMs: number[];
}

export function* loadFileRows(firstPeriod: number, endPeriod: number): Generator<string> {
  yield 'Time,Cell,DL PRB Utilization (%),UL PRB Utilization (%)\n';
  for (let period = firstPeriod; period < endPeriod; period += 1) {
    const time = new Date(START + period * PERIOD_MS).toISOString().slice(0, 16).replace('T', ' ');
    yield Array.from({ length: CELLS }, (_, cell) => {
      const load = ((cell * 37 + period * 101) % 1_000) / 10;
      return `${time},Site-${cell},${load},${(load / 3).toFixed(1)}\n`;
    }).join('');
  }
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Through the real program, while a console asks for its cells and a cell reports. */
async function importPeriods(server: Server, folder: string, firstPeriod: number, endPeriod: number): Promise<Run> {
  const file = path.join(folder, 'load.csv');
  await writeFile(file, loadFileRows(firstPeriod, endPeriod));
  const before = await residentMb(server);
  const [answersMs, commitsMs, memory]: [number[], number[], number[]] = [[], [], []];
  const finished = new AbortController();
  const watching = (async () => {
    while (!finished.signal.aborted) {
      answersMs.push(await timed(() => server.trpc.cells.list.query()));
      commitsMs.push(await timed(() => server.call('POST', '/commands', [{ op: 'report', cell: 'Live', dlPct: 40 }])));
      memory.push(await residentMb(server));
      await sleep(WATCH_EVERY_MS);
    }
  })();

  const ms = await timed(async () => {
    const { code, stdout, stderr } = await runHeadroom([
      'import',
      file,
      '--json',
      '--url',
      server.url,
      '--token',
      API_TOKEN,
    ]);
    const added = code === 0 ? (JSON.parse(stdout) as { added: number }).added : 0;
    if (added !== CELLS * (endPeriod - firstPeriod)) throw new Error(`The import added ${added} samples. ${stderr}`);
  }).finally(() => finished.abort());
  await watching;
  return { seconds: ms / SECOND_MS, extraMb: Math.round(Math.max(...memory) - before), answersMs, commitsMs };
}

async function onNewServer<Value>(work: (server: Server) => Promise<Value>): Promise<Value> {
  const database = await createTestDatabase();
  const server = await spawnServer(['--database-url', database.url]);
  try {
    await server.call('PUT', '/cells', [{ id: 'Live', mode: 'observe' }]);
    return await work(server);
  } finally {
    await server.stop();
    await database.drop();
  }
}

async function chartWeek(server: Server, name: string, cell?: string): Promise<Figure> {
  const ms = await timed(async () => {
    const { buckets } = await server.trpc.history.loadBetween.query({
      from: START,
      to: START + WEEK * PERIOD_MS,
      cell,
    });
    if (buckets.length < 7 * 24) throw new Error(`The chart of a week has only ${buckets.length} points`);
  });
  return { name, value: Math.round(ms), unit: 'ms', aim: 'under 1,000' };
}

export async function benchImport(): Promise<Figure[]> {
  const folder = await mkdtemp(path.join(os.tmpdir(), 'headroom-bench-'));
  try {
    const small = await onNewServer((server) => importPeriods(server, folder, 0, 100_000 / CELLS));
    return await onNewServer(async (server) => {
      const large = await importPeriods(server, folder, 0, 1_000_000 / CELLS);
      await importPeriods(server, folder, 1_000_000 / CELLS, WEEK);
      const ms = (name: string, values: number[], share: number): Figure => ({
        name,
        value: Math.round(percentile(values, share)),
        unit: 'ms',
      });
      return [
        { name: 'Import of 1,000,000 CSV rows', value: large.seconds, unit: 's', aim: 'under 30' },
        { name: "  the server's extra memory", value: large.extraMb, unit: 'MB', aim: 'under 300' },
        ms("  the console's list of cells meanwhile, p95", large.answersMs, 0.95),
        ms('  a report stored meanwhile, p95', large.commitsMs, 0.95),
        ms('  a report stored meanwhile, slowest', large.commitsMs, 1),
        { name: 'Import of 100,000 CSV rows', value: small.seconds, unit: 's' },
        { name: "  the server's extra memory", value: small.extraMb, unit: 'MB' },
        {
          name: 'Ten times the rows, time',
          value: large.seconds / small.seconds,
          unit: 'times',
          aim: 'at most about 10',
        },
        {
          name: 'Ten times the rows, memory',
          value: large.extraMb / small.extraMb,
          unit: 'times',
          aim: 'at most about 1',
        },
        await chartWeek(server, 'Chart of a week of 2,000 cells'),
        await chartWeek(server, 'Chart of a week of one of them', 'Site-1234'),
      ];
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
