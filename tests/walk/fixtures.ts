import type { Locator, Page } from '@playwright/test';
import { PACKAGE_ROOT } from '@/server/package-root';
import { expect, test as base } from '../browser/fixtures';

export { DEMO, expect, serve } from '../browser/fixtures';

/** The limit of a "good" cumulative layout shift in Web Vitals. */
const MOST_SHIFT = 0.1;
const MOST_TABS = 300;

/** `look` waits for the screen, checks that it held still and fits, and saves a picture of it. */
export const test = base.extend<{ look: (name: string) => Promise<void> }>({
  look: async ({ page }, provide, { project, title }) => {
    await page.addInitScript(() => {
      window.shifts = [];
      new PerformanceObserver((list) => {
        for (const { hadRecentInput, value, sources } of list.getEntries())
          if (!hadRecentInput) window.shifts.push({ value, moved: sources[0]?.node?.textContent.slice(0, 60) });
      }).observe({ type: 'layout-shift' });
    });
    let step = 0;
    await provide(async (name) => {
      await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0);
      const file = `${title.split(':')[0]}-${String(++step).padStart(2, '0')}-${name}`;
      await page.screenshot({
        path: `${PACKAGE_ROOT}/test-results/walk/${project.name}/${file}.png`,
        animations: 'disabled',
      });
      const { shifts, overflow } = await page.evaluate(() => ({
        shifts: window.shifts.splice(0),
        overflow: document.documentElement.scrollWidth - innerWidth,
      }));
      const shift = shifts.reduce((sum, { value }) => sum + value, 0);
      expect.soft(shift, `${name} moved: ${JSON.stringify(shifts)}`).toBeLessThan(MOST_SHIFT);
      expect.soft(overflow, `${name} scrolls sideways`).toBeLessThanOrEqual(0);
    });
  },
});

export async function tabTo(target: Locator, key = 'Tab') {
  await expect(target).toBeVisible();
  for (let tabs = 0; tabs < MOST_TABS; tabs++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await target.page().keyboard.press(key);
  }
  throw new Error(`Tab never reaches ${target}`);
}

export async function tabAndEnter(target: Locator, key?: string) {
  await tabTo(target, key);
  await target.page().keyboard.press('Enter');
}

export async function openPalette(page: Page, text: string, finding = text) {
  await page.keyboard.press('Control+k');
  await expect(page.getByRole('combobox', { name: /A cell, IMSI/ })).toBeFocused();
  await page.keyboard.type(text);
  await expect(page.getByRole('option', { selected: true })).toContainText(finding);
}
