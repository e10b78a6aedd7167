import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '@/tests/support/browser';
import { createTestDatabase } from '@/tests/support/postgres';
import { spawnServer } from '@/tests/support/server';
import { percentile, type Figure } from './figure';

const REPORTS = 40;
const CELL = { id: 'Probe', dlKbps: 10_000, ulKbps: 10_000, gbrDlKbps: 0, gbrUlKbps: 0 };

/** From sending a report over REST until the Overview has drawn it, while the demo town keeps the server busy. */
export async function benchReportToScreen(): Promise<Figure[]> {
  const database = await createTestDatabase();
  const server = await spawnServer(['--demo', '--database-url', database.url]);
  const browser = await chromium.launch(chromiumOptions());
  try {
    await server.call('PUT', '/cells', [CELL]);
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(server.url);
    await page.getByRole('link', { name: /^Probe:/ }).waitFor();

    const delays: number[] = [];
    for (let turn = 0; turn < REPORTS; turn += 1) {
      // Uneven waits, so that reports fall at every point of the console's refresh cycle.
      await sleep(200 + ((turn * 137) % 500));
      const dlPct = 10 + turn;
      const sentAt = performance.now();
      await server.call('POST', '/commands', [{ op: 'report', cell: CELL.id, dlPct, ulPct: 0 }]);
      await page.waitForFunction(
        (label) => document.querySelector(`[aria-label="${label}"]`),
        `Probe: normal, ${dlPct}% downlink`,
      );
      delays.push(performance.now() - sentAt);
    }
    return [
      { name: 'Report to screen, median', value: Math.round(percentile(delays, 0.5)), unit: 'ms' },
      { name: 'Report to screen, p95', value: Math.round(percentile(delays, 0.95)), unit: 'ms', aim: 'under 1,000' },
    ];
  } finally {
    await browser.close();
    await server.stop();
    await database.drop();
  }
}
