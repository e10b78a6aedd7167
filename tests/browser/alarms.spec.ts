import fs from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { startWebhook } from '../support/webhook';
import { expect, expectUsable, serve, test } from './fixtures';

const server = serve();
const report = (cell: string, dlPct: number) => ({ op: 'report', cell, dlPct, ulPct: 0 });
const submit = (...commands: object[]) => server.call('POST', '/commands', commands);

test.beforeAll(async () => {
  const rates = { dlKbps: 100_000, ulKbps: 100_000, gbrDlKbps: 0, gbrUlKbps: 0 };
  await server.call(
    'PUT',
    '/cells',
    ['Quay', 'Mill', '=Park'].map((id) => ({ id, ...rates })),
  );
});

test('alarms are watched, acknowledged and shelved', async ({ page }) => {
  const rows = page.getByRole('table', { name: 'Alarms' }).locator('tbody tr');
  const navigation = page.getByRole('navigation', { name: 'Screens' }).getByRole('link', { name: 'Alarms' });
  await page.goto(`${server.url}/alarms`);
  await expect(page.getByText('No active alarms')).toBeVisible();
  await submit(report('Quay', 81));
  await expect(rows).toHaveText([/Warning.*Quay/]);

  await rows.first().hover();
  await expect(page.getByText('Held')).toBeVisible();
  await submit(report('Mill', 99));
  await expect(navigation).toContainText('2 unacknowledged, the worst critical');
  await expect(rows).toHaveCount(1);
  await page.mouse.move(0, 0);
  await expect(rows).toHaveText([/Critical.*Mill/, /Warning.*Quay/]);
  // Before any toast: one that is fading has too little contrast.
  await expectUsable(page);

  await page.getByRole('button', { name: 'Acknowledge Congestion in Quay' }).click();
  await expect(navigation).toContainText('1 unacknowledged');
  await page.getByRole('radio', { name: 'Unacknowledged' }).click();
  await expect(page).toHaveURL(/show=unacknowledged/);
  await expect(rows).toHaveText([/Mill/]);
  await submit(report('Quay', 89));
  await expect(rows).toHaveText([/Mill/, /Minor.*Quay/]);

  await page.getByLabel('Select all').check();
  await page.getByRole('button', { name: 'Shelve' }).click();
  const reason = page.getByRole('dialog').getByLabel('Reason');
  await reason.press('Enter');
  await expect(reason).toHaveAccessibleDescription('must not be empty');
  await reason.fill('<b>Regatta</b>');
  await reason.press('Enter');
  await expect(navigation).toHaveText('Alarms');

  await page.goto(`${server.url}/alarms?show=shelved&cell=Quay`);
  await expect(rows).toHaveText([/<b>Regatta<\/b>.*Quay/]);
  await page.getByLabel('Select Congestion in Quay').check();
  await page.getByRole('button', { name: 'Unshelve' }).click();
  await expect(navigation).toContainText('1 unacknowledged');
});

test('an episode is read, explained and exported', async ({ page }) => {
  const attach = (n: number) => ({
    op: 'attach',
    session: `s${n}`,
    ue: `0010100${n}`,
    cell: '=Park',
    qci: 9,
    arp: { level: 13 },
    dlKbps: 100,
  });
  await submit(...Array.from({ length: 17 }, (_, n) => attach(n)), report('=Park', 97));
  await page.goto(`${server.url}/alarms?cell=%3DPark`);
  await page.getByRole('link', { name: /^Congestion/ }).click();
  await expect(page.getByRole('table', { name: 'Totals by service' })).toContainText('17');
  await expectUsable(page);

  await page.getByRole('button', { name: 'Acknowledge', exact: true }).click();
  const timeline = page.getByRole('list', { name: 'Timeline' }).getByRole('listitem');
  await expect(timeline).toHaveCount(2);
  await submit(report('=Park', 10));
  await expect(timeline).toHaveText([/Back to normal/, /Acknowledged by/, /Rose to level 3 at 97%.*Target missed/]);

  const drops = page.getByRole('button', { name: 'Dropped: congestion' });
  await expect(drops).toHaveCount(15);
  await page.getByRole('button', { name: 'Older' }).click();
  await expect(drops).toHaveCount(2);
  await drops.first().click();
  await expect(page.getByRole('dialog')).toContainText('=Park at level 3');
  await page.keyboard.press('Escape');

  const exported = async (format: string) => {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByLabel(`Export as ${format}`).click(),
    ]);
    return fs.readFile(await download.path(), 'utf8');
  };
  expect(parse(await exported('CSV'), { bom: true, columns: true })).toMatchObject(
    Array(17).fill({ cell: "'=Park", kind: 'DROP' }),
  );
  expect(JSON.parse(await exported('JSON'))).toMatchObject({
    alarm: { cell: '=Park', peakSeverity: 'major' },
    timeline: [{ type: 'raised' }, { type: 'acknowledged' }, { type: 'cleared' }],
    decisions: Array(17).fill({ cause: 'CONGESTION' }),
  });
});

test('a receiver is added, tested and removed', async ({ page }) => {
  const hook = await startWebhook(500);
  const dialog = page.getByRole('dialog');
  const receiver = page.getByRole('region', { name: 'Alarm receivers' }).getByRole('listitem');
  try {
    await page.goto(`${server.url}/settings/alarms`);
    await page.getByRole('button', { name: 'Add a receiver' }).click();
    await dialog.getByRole('radio', { name: 'Webhook' }).click();
    await dialog.getByLabel('Name').fill('Pager');
    await dialog.getByLabel('Secret').fill('hush-hush');
    await page.keyboard.press('Enter');
    await expect(dialog.getByLabel('Address')).toHaveAccessibleDescription(/must be an address/);
    await expectUsable(page);
    await dialog.getByLabel('Address').fill(hook.url);
    await page.keyboard.press('Enter');

    await receiver.getByRole('button', { name: 'Send a test' }).click();
    await expect(receiver).toContainText(/Failing.*Signed.*It answered 500/);
    hook.status = 200;
    await receiver.getByRole('button', { name: 'Send a test' }).click();
    await expect(receiver).toContainText('Working');
    expect(hook.taken()).toMatchObject([{ type: 'test' }]);

    await page.getByRole('button', { name: 'Remove Pager' }).click();
    await dialog.getByRole('button', { name: 'Remove receiver' }).click();
    await expect(page.getByText('Alarms are sent nowhere')).toBeVisible();
  } finally {
    hook.stop();
  }
});
