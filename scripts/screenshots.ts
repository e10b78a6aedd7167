// Draws the pictures of the README and the docs from a fresh demo: npm run screenshots
import { chromium, type Page } from '@playwright/test';
import { PACKAGE_ROOT } from '@/server/package-root';
import { chromiumOptions } from '@/tests/support/browser';
import { createTestDatabase, startSharedPostgres } from '@/tests/support/postgres';
import { spawnServer } from '@/tests/support/server';

async function save(page: Page, url: string, name: string): Promise<void> {
  await page.goto(url);
  await page.getByRole('heading', { level: 1 }).waitFor();
  await page.waitForFunction(() => !document.querySelector('[aria-label="Loading"]'));
  // Charts measure themselves before they draw.
  await page.waitForTimeout(1_000);
  await page.screenshot({ path: `${PACKAGE_ROOT}/docs/images/${name}.png` });
}

const stopPostgres = await startSharedPostgres();
const server = await spawnServer(['--demo', '--database-url', (await createTestDatabase()).url]);
const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, colorScheme: 'dark' });
  const [worst] = (await server.trpc.cells.list.query()).sort((a, b) => b.level - a.level);
  await save(page, server.url, 'overview');
  await save(page, `${server.url}/cells/${worst?.id ?? ''}`, 'cell');
  await save(page, `${server.url}/policies/default`, 'policy');
} finally {
  await browser.close();
  await server.stop();
  await stopPostgres();
}
