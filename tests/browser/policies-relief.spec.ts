import { expect, expectUsable, serve, test } from './fixtures';

const server = serve();

test("a stuck cell's proposal opens as a draft beside unsaved edits, and relieves it", async ({ page }) => {
  await page.goto(`${server.url}/policies/default`);
  await page.getByLabel('Level 4 enter load').fill('99');
  const report = { op: 'report', cell: 'a', dlPct: 82 };
  await server.call('PUT', '/cells', [{ id: 'a', dlKbps: 10_000, ulKbps: 10_000, gbrDlKbps: 0, gbrUlKbps: 0 }]);
  await server.call('POST', '/commands', [
    { op: 'attach', session: 's', ue: '001010000000001', cell: 'a', qci: 9, arp: { level: 11 }, dlKbps: 1_256 },
    report,
  ]);

  await page.goto(`${server.url}/cells/a`);
  const proposal = page.getByRole('region', { name: 'Proposed relief' });
  await expect(proposal).toContainText('Level 1 takes ARP 11 or worse instead of ARP 12 or worse.');
  await expect(proposal).toContainText('From 82% to 72%, by 1 throttle');
  await expectUsable(page);
  await proposal.getByRole('button', { name: 'Open as a draft' }).click();
  await expect(page.getByLabel('Level 1 ARP threshold')).toHaveValue('11');
  await expect(page.getByLabel('Level 4 enter load')).toHaveValue('99');
  await page.getByRole('button', { name: 'Save and activate' }).click();
  await expect(page.getByText('v2 · Active')).toBeVisible();

  await server.call('POST', '/commands', [report]);
  expect(await server.trpc.cells.list.query()).toMatchObject([{ unrelieved: null, usage: { throttled: 1 } }]);
});

test('an administrator opts in to automatic relief, within bounds', async ({ page }) => {
  await page.goto(`${server.url}/settings`);
  const panel = page.getByRole('region', { name: 'Automatic relief' });
  await panel.getByRole('checkbox').check();
  await panel.getByLabel('ARP floor').fill('3');
  await expect(panel.getByLabel('ARP floor')).toHaveAccessibleDescription(/at least 4/);
  await panel.getByLabel('ARP floor').fill('10');
  await panel.getByRole('button', { name: 'Save' }).click();
  await expect(panel.getByText('On', { exact: true })).toBeVisible();
  expect(await server.trpc.policies.autoRelief.query()).toMatchObject({ enabled: true, arpFloor: 10 });
});
