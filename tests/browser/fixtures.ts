import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type BrowserContext, type Page } from '@playwright/test';
import type { Role } from '@/server/services/schemas/roles';
import { addPerson } from '../support/accounts';
import { createTestDatabase, type TestDatabase } from '../support/postgres';
import { spawnServer } from '../support/server';

export { expect };

/** The Cookie header of an administrator, for each running server that wants a sign-in. */
const administrators = new Map<string, string>();

function addCookies(context: BrowserContext, url: string, header: string) {
  const pairs = header.split('; ').map((cookie) => cookie.split('='));
  return context.addCookies(pairs.map(([name, value]) => ({ name, value, url })));
}

/**
 * Pages start as an administrator. Fails any test in which a page throws or logs an error. Chromium's own note of an
 * HTTP error is not one.
 */
export const test = base.extend({
  context: async ({ context }, provide) => {
    for (const [url, header] of administrators) await addCookies(context, url, header);
    await provide(context);
  },
  page: async ({ page }, provide) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error' && !message.text().startsWith('Failed to load resource'))
        errors.push(message.text());
    });
    await provide(page);
    expect(errors).toEqual([]);
  },
});

export const DEMO = ['--demo', '--history-minutes', '3'];

/** One `headroom serve` on a new database, for all the tests of the enclosing file or group. */
export function serve(args: string[] = [], { signedIn = !args.includes('--demo') && !args.includes('--replay') } = {}) {
  let database: TestDatabase;
  const server = {} as Awaited<ReturnType<typeof spawnServer>> & {
    databaseUrl: string;
    restart(): Promise<void>;
    /** Makes the page a new person's, from its next load on. */
    signIn(page: Page, role: Role): ReturnType<typeof addPerson>;
  };
  const start = async (...more: string[]) => {
    Object.assign(server, await spawnServer(['--database-url', database.url, ...args, ...more]));
  };
  server.restart = () => start('--port', new URL(server.url).port);
  server.signIn = async (page, role) => {
    const person = await addPerson(server, role);
    await addCookies(page.context(), server.url, person.credentials.Cookie);
    return person;
  };
  test.beforeAll(async () => {
    database = await createTestDatabase();
    server.databaseUrl = database.url;
    await start();
    if (signedIn) administrators.set(server.url, (await addPerson(server, 'administrator')).credentials.Cookie);
  });
  test.afterAll(async () => {
    administrators.delete(server.url);
    await server.stop?.();
    await database.drop();
  });
  return server;
}

/** No serious axe finding in either theme, and no sideways scrolling on a phone. */
export async function expectUsable(page: Page) {
  await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveClass(colorScheme);
    // A toast may be half faded, which says nothing of its contrast.
    const axe = new AxeBuilder({ page }).exclude('[data-sonner-toaster]').options({ resultTypes: ['violations'] });
    // The console has no frames, so axe need not open a second page to gather their results.
    axe.setLegacyMode();
    const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    const findings = serious.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
    );
    expect(findings, `in the ${colorScheme} theme`).toEqual([]);
  }
  const size = page.viewportSize();
  await page.setViewportSize({ width: 390, height: 844 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  if (size) await page.setViewportSize(size);
}
