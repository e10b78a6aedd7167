import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { addPerson } from '@/tests/support/accounts';
import { chromiumOptions } from '@/tests/support/browser';
import { percentile, type Figure } from '../figure';
import { cellConfig } from './population';
import { largeServer } from './server';
import { sendCommands } from './traffic';

const REPORTS = 40;
const BACKGROUND_PER_SECOND = 100;
const CELL = { ...cellConfig(0), id: 'Probe' };

/** Resolves in the page, once the frame after the one that first holds the label has begun. */
const drawn = (label: string): string => `new Promise((resolve) => {
  const look = () => requestAnimationFrame(document.querySelector('[aria-label="${label}"]') ? resolve : look);
  requestAnimationFrame(look);
})`;

/** From sending a report over REST until the Overview has drawn it, among 2,000 cells that keep reporting. */
export async function benchReportToScreen(): Promise<Figure[]> {
  const server = await largeServer();
  await server.call('PUT', '/cells', [CELL]);
  const { credentials } = await addPerson(server, 'operator');
  const browser = await chromium.launch(chromiumOptions());
  const stopTraffic = sendCommands(server.url, BACKGROUND_PER_SECOND);
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, extraHTTPHeaders: credentials });
    const openedAt = performance.now();
    await page.goto(server.url);
    await page.locator('[aria-label^="Probe:"]').waitFor();
    const openingMs = performance.now() - openedAt;

    const delays: number[] = [];
    for (let turn = 0; turn < REPORTS; turn += 1) {
      // Uneven waits, so that reports fall at every point of the console's refresh cycle.
      await sleep(100 + ((turn * 137) % 400));
      const dlPct = 10 + turn;
      const sentAt = performance.now();
      await server.call('POST', '/commands', [{ op: 'report', cell: CELL.id, dlPct, ulPct: 0 }]);
      await page.evaluate(drawn(`Probe: normal, ${dlPct}% downlink`));
      delays.push(performance.now() - sentAt);
    }
    return [
      { name: 'Report to pixel, p95', value: Math.round(percentile(delays, 0.95)), unit: 'ms', aim: 'under 500' },
      { name: '  median', value: Math.round(percentile(delays, 0.5)), unit: 'ms' },
      { name: '  opening the Overview in a new browser', value: Math.round(openingMs), unit: 'ms' },
    ];
  } finally {
    await stopTraffic();
    await browser.close();
  }
}
