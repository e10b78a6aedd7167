import type { Page } from '@playwright/test';
import { DEMO, expect, expectUsable, serve, test } from './fixtures';

const server = serve(DEMO);

const side = (page: Page, which: 'Left' | 'Right') => page.getByRole('region', { name: new RegExp(`^${which}:`) });
const overflow = (page: Page) =>
  page.evaluate(() => {
    const { scrollWidth, scrollHeight } = document.documentElement;
    return Math.max(scrollWidth - innerWidth, scrollHeight - innerHeight);
  });

test('watch the stadium: play, pause, scrub by keyboard, come back by link, and print the report', async ({ page }) => {
  await page.goto(`${server.url}/lab`);
  await page
    .getByRole('list', { name: 'Stories' })
    .getByRole('link', { name: /A stadium fills/ })
    .click();
  const time = page.getByRole('slider', { name: 'Time' });
  await time.press('Space');
  await expect(time).not.toHaveValue('0');
  await page.getByRole('group', { name: 'Timeline' }).getByRole('button', { name: 'Pause' }).click();
  await expect(page).toHaveURL(new RegExp(`t=${await time.inputValue()}$`));

  await time.press('End');
  await time.press('ArrowLeft');
  await expect(page).toHaveURL(/t=1195$/);
  await time.press('PageUp');
  await expect(page).not.toHaveURL(/t=1195$/);
  await page.reload();
  await expect(page.getByRole('note', { name: 'Caption' })).toContainText('The busiest moment');
  await expect(side(page, 'Left')).toContainText(/Overloaded.*\d+ in overload/);
  await expect(side(page, 'Right')).toContainText(/\d+ served.*[1-9]\d* refused/);
  await expect(
    page.getByRole('row', { name: /^Minutes in overload/ }).getByRole('img', { name: 'Better' }),
  ).toHaveCount(1);
  await expectUsable(page);

  await page.getByRole('link', { name: 'Report' }).click();
  await expect(page.getByRole('article')).toContainText('No congestion levels.');
  await page.emulateMedia({ media: 'print', colorScheme: 'dark' });
  await expect(page.locator('html')).toHaveClass('dark');
  await expect(page.getByRole('navigation')).toBeHidden();
  await expect(page.getByRole('button', { name: 'Print' })).toBeHidden();
  await expect(page.getByRole('region', { name: 'Scorecard' })).toHaveCSS('background-color', 'rgb(255, 255, 255)');
});

test('present the radio with a clicker: the call is refused on one side and joins a bearer on the other', async ({
  page,
}) => {
  await page.goto(`${server.url}/wall/lab/radio`);
  await expect(page.getByRole('slider', { name: 'Time' })).toBeFocused();
  await page.keyboard.press('PageDown');
  await expect(side(page, 'Right').getByRole('listitem').first()).toHaveText(/Push-to-talk\s*Priority 4$/);
  await page.keyboard.press('PageDown');
  await expect(side(page, 'Left').getByRole('list', { name: 'Left out' })).toContainText(/Emergency call\s*Refused/);
  await expect(side(page, 'Right').getByRole('listitem').first()).toHaveText(/Push-to-talk\s*Emergency call.*1$/);
  expect(await overflow(page)).toBe(0);
  await expectUsable(page);
  await page.keyboard.press('End');
  await expect(page.getByRole('row', { name: /^Critical calls served/ })).toContainText(/2 of 3.*3 of 3/);
});

test('try a draft, then compare a stored version with another seed', async ({ page }) => {
  await page.goto(`${server.url}/policies/default`);
  await page.getByLabel('Level 2 ARP threshold').fill('9');
  await page.getByRole('button', { name: 'Try in the Lab' }).click();
  await page.getByRole('radio', { name: /A major incident/ }).check();
  await page.getByRole('button', { name: 'Run' }).click();
  await expect(side(page, 'Left')).toContainText('default v1');
  await expect(side(page, 'Right')).toContainText('Draft of default');

  await page.getByRole('navigation').getByRole('link', { name: 'Lab' }).click();
  await expect(page.getByRole('region', { name: 'Recent runs' })).toContainText('Draft of default');
  await page.getByLabel('Story', { exact: true }).selectOption('incident');
  await page.getByLabel('Right policy').selectOption('5g');
  await page.getByLabel('Seed').fill('many');
  await expect(page.getByRole('button', { name: 'Run' })).toBeDisabled();
  await expectUsable(page);
  await page.getByLabel('Seed').fill('42');
  await page.getByRole('button', { name: 'Run' }).click();
  await page.getByRole('button', { name: /Who got through/ }).click();
  await expect(page.getByText('Simulated, seed 42')).toBeVisible();
  await expect(side(page, 'Right')).toContainText('5g v1');
  await expect(side(page, 'Right').getByRole('img', { name: /^Responder \d: served/ })).toHaveCount(8);
  await expectUsable(page);
});

test('watch filters being learnt: the slots fill and merge, and replies leave the default bearer', async ({ page }) => {
  await page.goto(`${server.url}/lab`);
  await page.getByRole('link', { name: /Replies that find their way/ }).click();
  const [off, on] = ['Without learning', 'With learning'].map((name) => page.getByRole('region', { name }));
  const filters = on.getByRole('list', { name: 'Work bearer’s filters' }).getByRole('listitem');
  await page.getByRole('button', { name: /The slots fill/ }).click();
  await expect(filters).toHaveCount(8);
  await page.getByRole('button', { name: /A wider merge/ }).click();
  await expect(filters).toHaveText([/TCP from any host's port 443 to the UE/]);

  await page.getByRole('slider', { name: 'Time' }).press('End');
  await expect(off).toContainText(/\D0 on their own bearer/);
  await expect(on).toContainText(/[1-9]\d* on their own bearer.*[1-9]\d* browsing caught too/);
  await expect(
    page
      .getByRole('row', { name: /^16 slots/ })
      .getByRole('cell')
      .nth(1),
  ).toHaveText('0%');
  await expectUsable(page);
});

test('watch a full cell: without fallback callers are turned away, and with it they go elsewhere', async ({ page }) => {
  await page.goto(`${server.url}/lab`);
  await page.getByRole('link', { name: /Somewhere else to go/ }).click();
  const [off, on] = ['Without fallback', 'With fallback'].map((name) => page.getByRole('region', { name }));
  await page.getByRole('button', { name: /The cell is full/ }).click();
  for (const picture of [off, on]) await expect(picture).toContainText('20 of 20, full');

  await page.getByRole('slider', { name: 'Time' }).press('End');
  // 48 callers at the station, whose cell holds 20, and 12 in the next cell.
  await expect(off).toContainText(/32 of 60 calls connected.*Wi-Fi\D*0 of 8.*Turned away\D*28/);
  await expect(on).toContainText(/60 of 60 calls connected.*Wi-Fi\D*[1-8] of 8.*Best effort\D*[1-9].*Turned away\D*0/);
  await expect(page.getByRole('row', { name: /^None/ }).getByRole('cell')).toHaveText(['32', '0', '28', '0']);
  await expectUsable(page);
});

test('the wall fits any screen, and says when it has lost the server', async ({ page }) => {
  await page.goto(`${server.url}/wall`);
  await expect(page.getByRole('list', { name: 'Cells' }).getByRole('listitem')).toHaveCount(61);
  await expect(page.getByText('Simulated')).toBeVisible();
  await expect(page.getByRole('navigation')).toHaveCount(0);
  await expectUsable(page);
  for (const [width, height] of [
    [1920, 1080],
    [3840, 2160],
  ]) {
    await page.setViewportSize({ width, height });
    await expect.poll(() => overflow(page)).toBe(0);
    expect((await page.getByRole('heading', { level: 1 }).boundingBox())!.height).toBeGreaterThan(height / 15);
  }

  await server.stop();
  await expect(page.getByRole('main').getByRole('alert')).toContainText('No connection to the server');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('State unknown');
  await server.restart();
  await expect(page.getByRole('heading', { level: 1 })).toContainText('congested');
});
