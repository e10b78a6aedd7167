import { expect, expectUsable, serve, test } from './fixtures';

const server = serve();
const imsi = (n: number) => `00101${String(n).padStart(10, '0')}`;
const send = (...commands: object[]) => server.call('POST', '/commands', commands);
const addCell = (id: string) =>
  server.call('PUT', '/cells', [{ id, dlKbps: 10_000, ulKbps: 10_000, gbrDlKbps: 0, gbrUlKbps: 0 }]);
const attach = (n: number, cell: string, dlKbps: number, arp: object = { level: 13 }) => ({
  op: 'attach',
  session: `s${n}`,
  ue: imsi(n),
  cell,
  qci: 9,
  arp,
  dlKbps,
});
const report = (cell: string, dlPct: number) => ({ op: 'report', cell, dlPct, ulPct: 0 });

test('level 1 throttles and says so, and an operator pre-empts a bearer by hand with a reason', async ({ page }) => {
  await addCell('Quay');
  await send(attach(1, 'Quay', 2_000), attach(2, 'Quay', 900, { level: 13, vulnerable: false }), report('Quay', 82));
  await page.goto(`${server.url}/cells/Quay?all=true`);
  await expect(page.getByRole('img', { name: 'Throttled to 256 kbit/s' })).toBeVisible();
  await expect(page.getByRole('button', { name: /^Pre-empt / })).toHaveCount(1);

  await page.getByRole('button', { name: `Pre-empt ${imsi(1)}/5` }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('button', { name: 'Pre-empt' })).toBeDisabled();
  await dialog.getByLabel('Reason').fill('<b>Runaway</b> download');
  await expectUsable(page);
  await dialog.getByRole('button', { name: 'Pre-empt' }).click();
  await page.getByRole('button', { name: /Dropped: by hand/ }).click();
  await expect(page.getByRole('dialog')).toContainText('<b>Runaway</b> download');
});

test('the network goes into observe, shows what it would have done, and enforces again', async ({ page }) => {
  await addCell('Pier');
  await page.goto(`${server.url}/settings`);
  await page.getByRole('button', { name: 'Put the whole network in observe' }).click();
  await expect(page.getByText('The whole network is only observing.')).toBeVisible();
  await expectUsable(page);

  await send(attach(3, 'Pier', 2_000), report('Pier', 90));
  await page.getByRole('link', { name: 'what it would have done' }).click();
  await page.getByRole('button', { name: 'Would be dropped: congestion' }).click();
  await expect(page.getByRole('dialog')).toContainText('observing');
  await page.keyboard.press('Escape');

  await page.getByRole('link', { name: 'Change', exact: true }).click();
  await page.getByRole('button', { name: 'Enforce again' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Enforce' }).click();
  await expect(page.getByText('The whole network is only observing.')).toBeHidden();
});

test('the brake is set, stops shedding in plain sight, and is released', async ({ page }) => {
  await addCell('Dock');
  await page.goto(`${server.url}/settings`);
  await page.getByLabel('Most drops a minute').fill('many');
  await expect(page.getByText('must be a number')).toBeVisible();
  await page.getByLabel('Most drops a minute').fill('1');
  await page.getByRole('button', { name: 'Save the brake' }).click();
  await expect(page.getByText('Set at 1 a minute')).toBeVisible();

  await send(attach(4, 'Dock', 100), attach(5, 'Dock', 100), report('Dock', 92));
  await expect(page.getByText('The brake has stopped shedding.')).toBeVisible();
  await page.getByRole('button', { name: 'Release the brake' }).click();
  await expect(page.getByText('The brake has stopped shedding.')).toBeHidden();
});
