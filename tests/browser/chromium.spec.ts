import { chromium, expect, test } from '@playwright/test';
import { chromiumOptions } from '../support/browser';

test('the Chromium from npm lays out text and takes a click where no other is installed', async () => {
  test.skip(process.platform !== 'linux' || process.arch !== 'x64', 'It is built for Linux on x64 only.');
  const browser = await chromium.launch(chromiumOptions({ NODE_ENV: 'test', PATH: '' }));
  const page = await browser.newPage();
  await page.setContent('<span onclick="this.textContent = 6 * 7">Press</span>');
  await page.getByText('Press').click();
  await expect(page.getByText('42')).toBeVisible();
  await browser.close();
});

test('HEADROOM_CHROMIUM comes first, and is never silently passed over', () => {
  const choosing = (HEADROOM_CHROMIUM: string) => chromiumOptions({ ...process.env, HEADROOM_CHROMIUM });
  expect(choosing(process.execPath).executablePath).toBe(process.execPath);
  expect(() => choosing('/absent/chromium')).toThrow('/absent/chromium, which is not a program');
});
