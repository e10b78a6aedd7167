import { expect, expectUsable, serve, test } from './fixtures';

test.describe('on a new installation', () => {
  const server = serve();

  test('a cell is added, watched, edited and removed', async ({ page }) => {
    const id = 'Plaça 1/A';
    const dialog = page.getByRole('dialog');
    const row = page.getByRole('row', { name: id });
    await page.goto(`${server.url}/cells`);
    await expect(page.getByText('No cells yet')).toBeVisible();

    await page.getByRole('button', { name: 'Add a cell' }).click();
    await dialog.getByLabel('Name').fill(id);
    await dialog.getByLabel('Downlink capacity').fill('2 Mbps');
    await dialog.getByLabel('Uplink capacity').fill('abc');
    await dialog.getByLabel('Downlink GBR budget').fill('128.000000 Kbps');

    await page.keyboard.press('Enter');
    await expect(dialog.getByLabel('Uplink capacity')).toHaveAccessibleDescription(/must be a rate/);
    await expect(dialog.getByLabel('Uplink capacity')).toBeFocused();
    await expect(dialog.getByLabel('Uplink GBR budget')).toHaveAccessibleDescription('is required');
    await dialog.getByLabel('Uplink capacity').fill('1,5M');
    await dialog.getByLabel('Uplink GBR budget').fill('0');
    await page.keyboard.press('Enter');
    await expect(row).toContainText('No data');
    const stored = { id, dlKbps: 2_000, ulKbps: 1_500, gbrDlKbps: 128, gbrUlKbps: 0, policy: 'default' };
    expect(await server.trpc.cells.list.query()).toMatchObject([stored]);

    await server.call('POST', '/commands', [
      ...['0010101', '0010102'].map((ue) => ({ op: 'attach', session: ue, ue, cell: id, qci: 9, arp: { level: 2 } })),
      { op: 'report', cell: id, dlPct: 20, ulPct: 95 },
    ]);
    await expect(row).toContainText(/Level 3.*20\.0%.*95\.0%/);
    await expectUsable(page);

    const qci = [{ qci: 5, resourceType: 'NON_GBR', priority: 1 } as const];
    await server.trpc.policies.save.mutate({ name: 'narrow', policy: { qci, levels: [] } });
    await page.getByRole('button', { name: `Edit ${id}` }).click();
    await dialog.getByLabel('Policy').selectOption('narrow');
    await dialog.getByRole('button', { name: 'Save cell' }).click();
    await expect(dialog.getByLabel('Policy')).toHaveAccessibleDescription(/take QCI 9 from 2 live bearers/);
    await dialog.getByLabel('Policy').selectOption('5g');
    await dialog.getByRole('button', { name: 'Save cell' }).click();
    await expect(row.getByRole('link', { name: '5g' })).toBeVisible();
    expect(await server.trpc.cells.list.query()).toMatchObject([{ ...stored, policy: '5g' }]);

    await page.getByRole('button', { name: `Remove ${id}` }).click();
    await expect(dialog).toContainText('This ends 2 live sessions');
    await dialog.getByRole('button', { name: 'Remove cell' }).click();
    await expect(page.getByText('No cells yet')).toBeVisible();
  });
});

test.describe('with many cells', () => {
  const server = serve();

  test('the table is paged, sorted and filtered through its URL', async ({ page }) => {
    for (let serial = 1; serial <= 30; serial += 1) {
      const rates = { dlKbps: serial * 1_000, ulKbps: 1_000, gbrDlKbps: 0, gbrUlKbps: 0 };
      await server.trpc.cells.add.mutate({ id: `Site-${serial}`, policy: serial % 10 ? 'default' : '5g', ...rates });
    }
    const names = page.getByRole('link', { name: /^Site-/ });
    await page.goto(`${server.url}/cells`);
    await page.getByRole('button', { name: 'Next' }).click();
    await expect(names).toHaveText(['Site-26', 'Site-27', 'Site-28', 'Site-29', 'Site-30']);

    await page.getByLabel('Filter by policy').selectOption('5g');
    await page.getByRole('button', { name: 'Capacity' }).click();
    await expect(page).toHaveURL(/policy=5g.*sort=capacity/);
    await page.reload();
    await expect(names).toHaveText(['Site-30', 'Site-20', 'Site-10']);
    await page.getByLabel('Search cells').fill('site-2');
    await expect(names).toHaveText(['Site-20']);

    await page.goto(`${server.url}/cells?level=0`);
    await page.getByRole('button', { name: 'Clear the filters' }).click();
    await expect(names).toHaveCount(25);
  });
});
