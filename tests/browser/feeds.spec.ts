import { startStandIn } from '../support/prometheus';
import { expect, expectUsable, serve, test } from './fixtures';

const server = serve();

test('a feed is tried and added, and a list then gives its cell a capacity', async ({ page }) => {
  const standIn = await startStandIn({ 'used / total': { 'Harbour-1': 0.42, 'Harbour-2': 0.1 } });
  const dialog = page.getByRole('dialog');
  await page.goto(`${server.url}/sources/feeds`);
  await page.getByRole('button', { name: 'Add a feed' }).click();
  await dialog.getByLabel('Name', { exact: true }).fill('North');
  await dialog.getByLabel('Prometheus address').fill(standIn.url);
  await dialog.getByLabel('Downlink load', { exact: true }).fill('used / total');
  await dialog.getByRole('button', { name: 'Try it' }).click();
  await expect(dialog).toContainText('It looks like a ratio');
  await dialog.getByLabel('Downlink load: unit').selectOption('0 to 1');
  await dialog.getByRole('button', { name: 'Try it' }).click();
  await expect(dialog.getByRole('row', { name: 'Harbour-1' })).toContainText('42%');
  await expectUsable(page);
  await dialog.getByRole('button', { name: 'Add feed' }).click();
  await expect(page.getByRole('region', { name: 'North' })).toContainText(/Working.*Cells2/);
  standIn.stop();

  await page.goto(`${server.url}/cells`);
  const row = page.getByRole('row', { name: 'Harbour-1' });
  await expect(row).toContainText('Unknown');
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['Cell,DL capacity,UL capacity\nHarbour-1,150,50'], 'plan.csv'));
    return transfer;
  });
  await row.dispatchEvent('drop', { dataTransfer });
  await dialog.getByRole('radio', { name: 'Mbit/s' }).click();
  await expect(dialog).toContainText('0 new · 1 changed');
  await expectUsable(page);
  await dialog.getByRole('button', { name: 'Import 1 cell' }).click();
  await expect(row).toContainText('150 Mbit/s');
});
