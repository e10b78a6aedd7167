import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { expect, expectUsable, serve, test } from './fixtures';

const server = serve();

/** Opens a new copy of the default policy, whose one cell holds three QCI 9 bearers of ARP 11, each 10% of its capacity. */
async function openPolicy(page: Page, name: string, imsiPrefix: string) {
  const { policy } = await server.trpc.policies.get.query({ name: 'default' });
  await server.trpc.policies.save.mutate({ name, policy });
  await server.trpc.cells.add.mutate({
    id: name,
    policy: name,
    dlKbps: 3_000,
    ulKbps: 900,
    gbrDlKbps: 0,
    gbrUlKbps: 0,
  });
  const ues = [1, 2, 3].map((serial) => `${imsiPrefix}${serial}`);
  await server.call(
    'POST',
    '/commands',
    ues.map((ue) => ({ op: 'attach', session: ue, ue, cell: name, qci: 9, arp: { level: 11 }, dlKbps: 300 })),
  );
  await page.goto(`${server.url}/policies/${encodeURIComponent(name)}`);
  return policy;
}

const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });
const saveBar = (page: Page) => page.getByRole('form', { name: 'Unsaved changes' });
const preview = (page: Page) => page.getByRole('region', { name: 'Preview' });
const saveButton = (page: Page) => page.getByRole('button', { name: 'Save and activate' });

test('a table is edited by keyboard, redrawn, kept across a reload and saved as a new version', async ({ page }) => {
  const before = await openPolicy(page, 'keyboard', '0010110');
  const square = page.getByTitle(/^QCI 9, ARP 11: 3 bearers/);
  await expect(square).toHaveAttribute('data-level', '2');

  await field(page, 'Level 1 enter load').focus();
  await page.keyboard.type('85,5%');
  await page.keyboard.press('Enter');
  await expect(field(page, 'Level 2 enter load')).toBeFocused();
  await page.keyboard.type('abc');
  await expect(field(page, 'Level 2 enter load')).toHaveAccessibleDescription(/must be a number/);
  await expect(saveButton(page)).toBeDisabled();
  await field(page, 'Level 2 enter load').press('Escape');
  await expect(field(page, 'Level 2 enter load')).toHaveValue('88');

  for (const key of ['ArrowUp', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
  await expect(field(page, 'Level 1 ARP threshold')).toBeFocused();
  await page.keyboard.type('11');
  await expect(square).toHaveAttribute('data-level', '1');
  await expect(
    page.getByText('From 85.5% load until it falls below 75%, throttle non-GBR bearers of ARP 11'),
  ).toBeVisible();

  await field(page, 'Level 4 services').click();
  await page.getByRole('checkbox', { name: 'V2X messages' }).check();
  await page.keyboard.press('Escape');
  await page.getByRole('checkbox', { name: 'Priority sharing' }).uncheck();
  await field(page, 'Note').fill('Match day');
  await page.reload();
  await expect(saveBar(page)).toContainText('4 changes');
  await page.keyboard.press('ControlOrMeta+s');
  await expect(page.getByText('v2 · Active')).toBeVisible();
  await expect(saveBar(page)).toBeHidden();

  const [one, two, three, four] = before.levels;
  expect((await server.trpc.policies.get.query({ name: 'keyboard' })).policy).toEqual({
    ...before,
    prioritySharing: false,
    levels: [{ ...one, enterPct: 85.5, arpThreshold: 11 }, two, three, { ...four, services: ['V2X messages'] }],
  });
  const versions = page.getByRole('region', { name: 'Versions' });
  await expect(versions).toContainText('Match day');
  await versions.getByRole('link', { name: /^v1/ }).click();
  await expect(field(page, 'Level 1 ARP threshold')).toHaveValue('12');
  await expect(field(page, 'Level 1 ARP threshold')).not.toBeEditable();
});

test('a save that would strand bearers, or overwrite a newer version, is refused and loses no edit', async ({
  page,
}) => {
  const policy = await openPolicy(page, 'refusal', '0010120');
  await page.getByRole('button', { name: 'Add level' }).click();
  await expect(field(page, 'Level 5 number')).toBeFocused();
  await field(page, 'Delete QCI 9').click();
  await expect(preview(page)).toContainText('take QCI 9 from 3 live bearers');
  await saveButton(page).click();
  await expect(saveBar(page).getByRole('alert')).toContainText('take QCI 9 from 3 live bearers');
  await expect(saveBar(page)).toContainText('2 changes');

  await field(page, 'Restore QCI 9').click();
  await field(page, 'Level 1 ARP threshold').fill('13');
  await server.trpc.policies.save.mutate({ name: 'refusal', policy: { ...policy, maxDropsPerReport: 7 } });
  await expect(saveBar(page)).toContainText('Somebody saved v2 while you were editing v1');
  await saveButton(page).click();
  await expect(saveBar(page).getByRole('alert')).toContainText('Not saved');

  await page.getByRole('button', { name: 'Move my edits onto v2' }).click();
  await saveButton(page).click();
  await expect(page.getByText('v3 · Active')).toBeVisible();
  const saved = (await server.trpc.policies.get.query({ name: 'refusal' })).policy;
  expect([saved.maxDropsPerReport, saved.levels[0].arpThreshold, saved.levels.length]).toEqual([7, 13, 5]);
});

test('a policy is copied under any name, and each keeps its own draft', async ({ page }) => {
  const name = 'Gràcia 100% / a%20b?';
  await page.goto(`${server.url}/policies`);
  await expect(page).toHaveURL(/\/policies\/.+/);
  await page.getByRole('button', { name: 'New policy' }).click();
  await field(page, 'Copy of').selectOption('5g');
  await field(page, 'Name').fill('default');
  await page.keyboard.press('Enter');
  await expect(field(page, 'Name')).toHaveAccessibleDescription(/already a policy named "default"/);
  await field(page, 'Name').fill(name);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { name })).toBeVisible();
  await page.reload();
  await expect(field(page, 'Level 1 QCI priority threshold')).toHaveValue('80');
  await field(page, 'Level 1 exit load').fill('70');

  for (const [policy, exitLoad] of [
    ['default', '75'],
    [name, '70'],
  ]) {
    await page.getByRole('button', { name: 'Switch policy' }).click();
    await page.getByRole('menuitem', { name: policy }).click();
    await expect(field(page, 'Level 1 exit load')).toHaveValue(exitLoad);
  }
  await page.getByRole('button', { name: 'Discard' }).click();
  await expect(field(page, 'Level 1 exit load')).toHaveValue('75');
});

test('a draft is previewed, linted and reviewed, then compared and rolled back', async ({ page }) => {
  const before = await openPolicy(page, 'review', '0010140');
  await server.call('POST', '/commands', [{ op: 'report', cell: 'review', dlPct: 82 }]);
  await field(page, 'Level 1 ARP threshold').fill('11');
  await field(page, 'Level 1 throttle rate').fill('0.15 Mbps');
  await field(page, 'Level 1 enter hold').fill('30');
  await field(page, 'Level 4 QCI priority threshold').fill('50');
  await field(page, 'Protected APNs').fill('sos, police');

  const levelOne = preview(page).getByRole('row', { name: /^Level 1/ });
  await expect(levelOne.getByRole('cell')).toHaveText([
    'Level 1',
    '0 → 3',
    '0',
    '0 → 3',
    /\(default\)/,
    '0 → 1 of 1 cell',
  ]);
  await preview(page).getByText('1 cell congested now').click();
  await expect(preview(page)).toContainText('Relieved to 72% by 2 throttles');
  await expect(page.locator('tbody', { has: field(page, 'Level 4 number') })).toContainText('Matches no QCI');

  await page.getByRole('button', { name: '1 warning' }).click();
  const change = 'Level 1 sheds by throttling to 150 kbit/s instead of throttling to 256 kbit/s.';
  await expect(page.getByRole('dialog')).toContainText(change);
  await expectUsable(page);
  await page.getByRole('button', { name: 'Activate as v2' }).click();
  await expect(page.getByText('v2 · Active')).toBeVisible();
  const saved = (await server.trpc.policies.get.query({ name: 'review' })).policy;
  expect([saved.levels[0].enterHoldSeconds, saved.protectedApns]).toEqual([30, ['sos', 'police']]);

  await page.getByRole('button', { name: 'Compare' }).click();
  await expect(page.getByRole('dialog')).toContainText(change);
  await page.keyboard.press('Escape');
  await page.getByRole('link', { name: /^v1/ }).click();
  await page.getByRole('button', { name: 'Roll back to v1' }).click();
  await expect(page.getByRole('dialog')).toContainText('Level 1 starts at once instead of after 30 s.');
  await page.getByRole('button', { name: 'Roll back', exact: true }).click();
  await expect(page.getByText('v3 · Active')).toBeVisible();
  expect((await server.trpc.policies.get.query({ name: 'review' })).policy).toEqual(before);
});

test('a table is exported, imported and pasted into, and a bad file changes nothing', async ({ page, context }) => {
  await openPolicy(page, 'files', '0010150');
  await page.getByRole('button', { name: 'Export' }).click();
  const downloading = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'Threshold table' }).click();
  const csv = await readFile(await (await downloading).path(), 'utf8');
  const upload = (text: string) =>
    page
      .locator('input[type=file]')
      .setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from(text, 'utf16le') });

  await upload(csv.replace('1,80,75,12', '1,81,75,16'));
  await expect(page.getByRole('dialog')).toContainText('Row 2, column D (arpThreshold): must be at most 15');
  await page.getByRole('button', { name: 'Back to the draft' }).click();
  await expect(saveBar(page)).toBeHidden();
  await upload(csv.replace('1,80,75,12', '1,81,75,12'));
  await expect(field(page, 'Level 1 enter load')).toHaveValue('81');

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate(() => navigator.clipboard.writeText('89%\t84%\n95%\t90%\n'));
  await field(page, 'Level 2 enter load').press('ControlOrMeta+v');
  await expect(field(page, 'Level 3 enter load')).toHaveValue('95');
  await expect(saveBar(page)).toContainText('4 changes');
});

test('a policy gets a trigger and more cells, and then drops for a metric that the explanation names', async ({
  page,
}) => {
  const capacity = { dlKbps: 900, ulKbps: 900, gbrDlKbps: 0, gbrUlKbps: 0 };
  await server.call(
    'PUT',
    '/cells',
    ['port-1', 'port-2', 'hill-1'].map((id) => ({ id, ...capacity })),
  );
  await page.setViewportSize({ width: 1280, height: 800 });
  await openPolicy(page, 'triggered', '0010160');
  await page.getByRole('button', { name: 'Assign cells' }).click();
  await field(page, 'Find cells').fill('PORT');
  await field(page, 'All 2 matching cells').check();
  await page.getByRole('button', { name: 'Assign to 2 cells' }).click();
  await expect(page.getByText('in force on 3 cells')).toBeVisible();

  const triggers = page.getByRole('button', { name: 'Level 2 triggers' });
  await field(page, 'Blind drops per report').fill('1');
  await triggers.click();
  await field(page, 'CPU load enter').fill('90');
  await field(page, 'CPU load exit').fill('95');
  await expect(triggers).toHaveAccessibleDescription(/on CPU: the exit must not be above its enter/);
  await expect(saveButton(page)).toBeDisabled();
  await expectUsable(page);
  await field(page, 'CPU load exit').fill('85');
  await page.keyboard.press('Escape');
  await expect(page.getByText('Do the same from a CPU load of 90% (until below 85%).')).toBeVisible();
  await expect(field(page, 'Delete Level 2')).toBeInViewport({ ratio: 1 });
  await expect(field(page, 'Level 2 number')).toBeInViewport({ ratio: 1 });
  await saveButton(page).click();
  await expect(page.getByText('v2 · Active')).toBeVisible();

  const report = { op: 'report', cell: 'triggered', dlPct: 30, metrics: { cpuPct: 96 } };
  const [{ dropped }] = await server.call('POST', '/commands', [report]);
  expect(dropped).toEqual([{ bearer: '00101603/5', cause: 'CONGESTION' }]);
  await page.getByRole('link', { name: 'Dropped services' }).click();
  await page
    .getByRole('row', { name: /triggered/ })
    .getByRole('cell')
    .first()
    .click();
  await expect(page.getByText('CPU load 96% (threshold 90%) called for level 2 in triggered.').first()).toBeVisible();
});

test('a viewer sees the preview and may export, but can change nothing', async ({ page }) => {
  await server.signIn(page, 'viewer');
  await openPolicy(page, 'viewed', '0010170');
  await expect(preview(page)).toContainText('3 live bearers');
  await expect(page.getByText('Test viewer').first()).toBeAttached();
  await expect(page.getByRole('button', { name: 'Export' })).toBeEnabled();
  await expect(field(page, 'Level 1 ARP threshold')).not.toBeEditable();
  await expect(field(page, 'Protected APNs')).not.toBeEditable();
  await expect(page.getByRole('button', { name: /^(Import|New policy|Add|Assign|Delete)/ })).toHaveCount(0);
});
