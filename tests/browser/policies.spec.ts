import type { Page } from '@playwright/test';
import { expect, expectUsable, serve, test } from './fixtures';

const server = serve();

/** Opens a new copy of the default policy, whose one cell holds three QCI 9 bearers of ARP 11. */
async function openPolicy(page: Page, name: string, imsiPrefix: string) {
  const { policy } = await server.trpc.policies.get.query({ name: 'default' });
  await server.trpc.policies.save.mutate({ name, policy });
  await server.trpc.cells.add.mutate({ id: name, policy: name, dlKbps: 900, ulKbps: 900, gbrDlKbps: 0, gbrUlKbps: 0 });
  const ues = [1, 2, 3].map((serial) => `${imsiPrefix}${serial}`);
  await server.call(
    'POST',
    '/commands',
    ues.map((ue) => ({ op: 'attach', session: ue, ue, cell: name, qci: 9, arp: { level: 11 } })),
  );
  await page.goto(`${server.url}/policies/${encodeURIComponent(name)}`);
  return policy;
}

const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });
const saveBar = (page: Page) => page.getByRole('form', { name: 'Unsaved changes' });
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
  await expectUsable(page);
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

test('taking a QCI from live bearers is refused with their number, and the edits stay', async ({ page }) => {
  await openPolicy(page, 'refusal', '0010120');
  await page.getByRole('button', { name: 'Add level' }).click();
  await expect(field(page, 'Level 5 number')).toBeFocused();
  await field(page, 'Delete QCI 9').click();
  await saveButton(page).click();
  await expect(saveBar(page).getByRole('alert')).toContainText('take QCI 9 from 3 live bearers');
  await expect(saveBar(page)).toContainText('2 changes');

  await field(page, 'Restore QCI 9').click();
  await saveButton(page).click();
  await expect(page.getByText('v2 · Active')).toBeVisible();
  expect((await server.trpc.policies.get.query({ name: 'refusal' })).policy.levels).toHaveLength(5);
});

test("a conflict overwrites nothing, and the edits can be moved onto the other's version", async ({ page }) => {
  const policy = await openPolicy(page, 'conflict', '0010130');
  await field(page, 'Level 1 ARP threshold').fill('13');
  await server.trpc.policies.save.mutate({ name: 'conflict', policy: { ...policy, maxDropsPerReport: 7 } });
  await expect(saveBar(page)).toContainText('Somebody saved v2 while you were editing v1');
  await saveButton(page).click();
  await expect(saveBar(page).getByRole('alert')).toContainText('Not saved');

  await page.getByRole('button', { name: 'Move my edits onto v2' }).click();
  await saveButton(page).click();
  await expect(page.getByText('v3 · Active')).toBeVisible();
  const saved = (await server.trpc.policies.get.query({ name: 'conflict' })).policy;
  expect([saved.maxDropsPerReport, saved.levels[0].arpThreshold]).toEqual([7, 13]);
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
