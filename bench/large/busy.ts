import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND_MS } from '@/lib/time';
import { runHeadroom } from '@/tests/support/cli';
import { API_TOKEN } from '@/tests/support/server';
import { percentile, type Figure } from '../figure';
import { loadFileRows } from '../import';
import { openConsole } from './consoles';
import { CELLS, SCALE } from './population';
import { largeServer, type LargeServer } from './server';
import { sendCommands, type Sent } from './traffic';

const PER_SECOND = 1_000;
const CONSOLES = 20;
const IMPORTED_PERIODS = Math.ceil((1_000_000 * SCALE) / CELLS);
const WARM_UP_MS = 3 * SECOND_MS;
const BASELINE_MS = 15 * SECOND_MS;
const LONGEST_MS = 60 * SECOND_MS;

async function sendUntil({ url }: LargeServer, end: Promise<unknown>): Promise<Sent> {
  const stop = sendCommands(url, PER_SECOND);
  await end.catch(() => undefined);
  return stop();
}

async function importFile({ url }: LargeServer, file: string): Promise<void> {
  const { code, stderr } = await runHeadroom(['import', file, '--json', '--url', url, '--token', API_TOKEN]);
  if (code !== 0) throw new Error(`The import failed. ${stderr}`);
}

/** One console in four is a viewer's, whose answers are masked. */
export async function benchBusy(): Promise<Figure[]> {
  const server = await largeServer();
  const folder = await mkdtemp(path.join(os.tmpdir(), 'headroom-bench-'));
  try {
    const file = path.join(folder, 'load.csv');
    await writeFile(file, loadFileRows(0, IMPORTED_PERIODS));
    await sendUntil(server, sleep(WARM_UP_MS));
    const alone = await sendUntil(server, sleep(BASELINE_MS));

    const closers = await Promise.all(
      Array.from({ length: CONSOLES }, (_, index) => openConsole(index % 8 < 2 ? server.viewer : server, index)),
    );
    const openedAt = performance.now();
    const watched = await sendUntil(server, sleep(BASELINE_MS));
    const importing = importFile(server, file);
    const busy = await sendUntil(server, Promise.race([importing, sleep(LONGEST_MS, undefined, { ref: false })]));
    const asked = (await Promise.all(closers.map((close) => close()))).reduce((sum, count) => sum + count);
    const openSeconds = (performance.now() - openedAt) / SECOND_MS;
    await importing;

    const ms = (name: string, { answersMs }: Sent, share: number): Figure => ({
      name,
      value: percentile(answersMs, share),
      unit: 'ms',
    });
    return [
      { ...ms('1,000 commands/s, 20 consoles, an import: p99', busy, 0.99), aim: 'under 50' },
      ms('  p95', busy, 0.95),
      ms('  median', busy, 0.5),
      { name: '  commands that failed', value: busy.failures, unit: `of ${busy.answersMs.length}` },
      {
        name: '  queries of the consoles (clients, no browser)',
        value: Math.round(asked / openSeconds),
        unit: 'a second',
      },
      ms('  without the import, p99', watched, 0.99),
      ms('    p95', watched, 0.95),
      ms('  without the consoles too, p99', alone, 0.99),
    ];
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
