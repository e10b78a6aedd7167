import { expect, expectUsable, serve, test } from './fixtures';

const server = serve();
test.use({ timezoneId: 'UTC' });
test.describe.configure({ mode: 'serial' });

/** The date could be 3 April or 4 March. */
const exportOf = (cell: string) =>
  `When;Cell;DL PRB usage (%);Spare\n03/04/2020 10:00;${cell};40,5;11\n03/04/2020 11:00;${cell};NIL;NIL\n03/04/2020 12:00;${cell};91,5;12\n`;

test('a dropped file asks, is corrected, and is imported', async ({ page }) => {
  await page.goto(server.url);
  await page.getByRole('link', { name: 'Import a file' }).click();
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'week <1>.csv'));
    return transfer;
  }, exportOf('Harbour'));
  await page.getByText('Drop your cells’ load here').dispatchEvent('drop', { dataTransfer });

  await expect(page.getByRole('region', { name: /^Question/ })).toContainText('03/04/2020');
  await expect(page.getByRole('button', { name: 'Import', exact: true })).toBeDisabled();
  await expectUsable(page);
  await page.getByRole('button', { name: /^Day first/ }).click();
  const chart = page.getByRole('region', { name: 'Load', exact: true });
  await expect(chart).toContainText(/3 Apr 2020, 10:00/);
  await page.getByLabel('Time zone').selectOption('Europe/Madrid');
  await expect(chart).toContainText(/3 Apr 2020, 08:00/);
  await page.getByLabel('Uplink', { exact: true }).selectOption('Spare');
  await expect(page.getByText('uplink 12%')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Skipped rows' })).toContainText('No load was measured');
  expect(await server.call('GET', '/cells')).toEqual([]);

  await page.getByRole('button', { name: 'Import 2 samples' }).click();
  await expect(page.getByText('Added 2 samples. 1 new cell started by observing.')).toBeVisible();
  await expect(page.getByRole('row', { name: /Harbour/ })).toContainText('91.5%');
  await expect(page.getByRole('link', { name: 'What if' })).toHaveAttribute('href', '/lab/what-if?import=1');

  await page.getByRole('link', { name: 'Overview' }).click();
  await page.getByRole('link', { name: 'Open the import' }).click();
  await expect(page.getByRole('heading', { name: 'week <1>.csv', level: 1 })).toBeVisible();
});

test('several files go through on the saved mapping, and an import can be removed', async ({ page }) => {
  await page.goto(`${server.url}/sources`);
  const files = ['North', 'South', 'Harbour'].map((cell) => ({
    name: `${cell}.csv`,
    mimeType: 'text/csv',
    buffer: Buffer.from(exportOf(cell)),
  }));
  await page.getByLabel('Choose files').setInputFiles(files);
  await expect(page.getByText('Read with the mapping saved from week <1>.csv')).toBeVisible();
  await page.getByRole('button', { name: 'Save mapping and import all 3' }).click();
  await expect(page.getByRole('row', { name: /Harbour\.csv/ })).toContainText('Nothing new', { timeout: 30_000 });
  await expect(page.getByRole('row', { name: /South\.csv/ })).toContainText('Imported');
  await expectUsable(page);

  await page.getByRole('button', { name: 'Remove South.csv' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
  // An open dialog hides the page's links from roles, so wait for it first.
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(page.getByRole('link', { name: 'South.csv' })).toBeHidden();
  expect((await server.call('GET', '/imports')).items).toHaveLength(3);
});
