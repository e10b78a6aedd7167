import { readFile } from 'node:fs/promises';
import { DEMO, expect, expectUsable, serve, test } from './fixtures';

const server = serve(DEMO);

test("replay the demo's own history for some cells, sort, export, and change the growth", async ({ page }) => {
  await page.goto(`${server.url}/lab`);
  await page.getByRole('link', { name: /What if/ }).click();
  await page.getByLabel('Cells', { exact: true }).selectOption('Only some');
  await page.getByLabel('Find cells').fill('stadium');
  await page.getByRole('button', { name: 'Choose 6 found' }).click();
  await page.getByLabel('Growth factor').fill('0');
  await expect(page.getByRole('button', { name: 'Replay' })).toBeDisabled();
  await page.getByLabel('Growth factor').fill('20');
  await page.getByRole('button', { name: 'Replay' }).click();

  await expect(page.getByRole('heading', { name: /^default v\d+ at ×20.00$/ })).toBeVisible({ timeout: 60_000 });
  await expect(page.getByText('6 of 6')).toBeVisible();
  await expect(page.getByText('100% of this load was modelled')).toBeVisible();
  const table = page.getByRole('table', { name: 'Every cell' });
  await table.getByRole('button', { name: 'Cell', exact: true }).click();
  await expect(page).toHaveURL(/sort=cell/);
  await page.reload();
  await expect(table.locator('tbody td:first-child')).toHaveText([1, 2, 3, 4, 5, 6].map((cell) => `Stadium-${cell}`));
  await expectUsable(page);

  await page.getByRole('button', { name: 'Export' }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Cells as CSV' }).click();
  expect((await readFile(await (await download).path(), 'utf8')).match(/^Stadium-\d,20,/gm)).toHaveLength(6);
  await page.keyboard.press('Escape');

  await page.getByRole('button', { name: 'Change' }).click();
  await page.getByLabel('Growth factor').fill('0.1');
  await page.getByRole('button', { name: 'Replay' }).click();
  await expect(page.getByText('0 of 6')).toBeVisible({ timeout: 60_000 });
});
