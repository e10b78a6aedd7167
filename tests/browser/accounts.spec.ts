import type { Page } from '@playwright/test';
import { addPerson, PASSWORD } from '../support/accounts';
import { expect, expectUsable, serve, test } from './fixtures';

const server = serve([], { signedIn: false });
const CELL = { id: 'Harbour', dlKbps: 10_000, ulKbps: 10_000, gbrDlKbps: 0, gbrUlKbps: 0 };
const IMSI = '001019876540042';

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
const heading = (page: Page, name: string) => page.getByRole('heading', { name, exact: true });

test.beforeAll(async () => {
  await server.call('PUT', '/cells', [CELL]);
  await server.call('POST', '/commands', [
    { op: 'attach', session: `s-${IMSI}`, ue: IMSI, cell: CELL.id, qci: 9, arp: { level: 9 } },
  ]);
});

test('the printed link sets up an administrator, who invites an operator', async ({ page }) => {
  await page.goto(server.url);
  await expect(heading(page, 'Headroom has no accounts yet')).toBeVisible();
  const [link] = await server.waitFor(/http\S+\/set-up#\w+/);
  await page.goto(link);
  await page.getByLabel('Your name').fill('First administrator');
  await page.getByLabel('Email address').fill('first@noc.example');
  await page.getByLabel('Password').fill('short');
  await button(page, 'Create account').click();
  await expect(page.getByLabel('Password')).toHaveAccessibleDescription(/must have at least 12/);
  await expectUsable(page);
  await page.getByLabel('Password').fill(PASSWORD);
  await button(page, 'Create account').click();
  await expect(button(page, /Account: First administrator/)).toBeVisible();

  await page.goto(`${server.url}/settings/accounts`);
  await button(page, 'Remove First administrator').click();
  await button(page, 'Remove account').click();
  await expect(page.getByRole('dialog')).toContainText('the last administrator');
  await button(page, 'Cancel').click();
  await button(page, 'Invite').click();
  await page.getByLabel('Name', { exact: true }).fill('Night shift');
  await page.getByLabel('Email address').fill('night@noc.example');
  await page.getByRole('radio', { name: /^Operator/ }).check();
  await button(page, 'Create link').click();
  const invitation = await page.getByLabel('One-time link').inputValue();
  await button(page, 'Done').click();
  await expect(page.getByRole('row', { name: /Night shift/ })).toContainText('Invited');
  await expectUsable(page);

  await page.goto(invitation);
  await page.getByLabel('Password').fill(PASSWORD);
  await button(page, 'Save and sign in').click();
  await expect(button(page, /Account: Night shift Operator/)).toBeVisible();
  await page.goto(link);
  await expect(page.getByText('Headroom is set up already')).toBeVisible();
});

test('signing in returns to the page asked for; then a new password, and out', async ({ page }) => {
  const { email } = await addPerson(server, 'operator');
  await page.goto(`${server.url}/sessions?qci=9`);
  await page.getByLabel('Email address').fill(email);
  await page.getByLabel('Password').fill('not the password');
  await button(page, 'Sign in').click();
  await expect(page.getByText('The email address or the password is wrong.')).toBeVisible();
  await expectUsable(page);
  await page.getByLabel('Password').fill(PASSWORD);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('link', { name: IMSI })).toBeVisible();
  await expect(page).toHaveURL(`${server.url}/sessions?qci=9`);

  await button(page, /^Account:/).click();
  await page.getByRole('menuitem', { name: 'Change password' }).click();
  await page.getByLabel('Current password').fill(PASSWORD);
  await page.getByLabel('New password').fill('another long password');
  await button(page, 'Change password').click();
  await expect(page.getByText('Changed your password')).toBeVisible();
  await button(page, /^Account:/).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await expect(heading(page, 'Sign in')).toBeVisible();
});

test("an open console becomes a viewer's on demotion, and goes to sign-in on removal", async ({ page }) => {
  const { id } = await server.signIn(page, 'operator');
  await page.goto(`${server.url}/sessions`);
  await page.getByRole('link', { name: IMSI }).click();
  await expect(page.getByRole('heading', { level: 1 })).toContainText(IMSI);

  await server.trpc.accounts.setRole.mutate({ id, role: 'viewer' });
  await expect(page.getByRole('heading', { level: 1 })).toContainText('00101••••••0042');
  await expect(page.getByRole('link', { name: 'Audit log' })).toHaveCount(0);
  await expectUsable(page);
  expect(await page.content()).not.toContain(IMSI);
  await page.goto(`${server.url}/audit`);
  await expect(page.getByText('This screen needs the operator role')).toBeVisible();

  await server.trpc.accounts.remove.mutate({ id });
  await expect(page).toHaveURL(`${server.url}/sign-in?next=%2Faudit`);
});

test('a token is shown once, works, shows its use and is revoked', async ({ page }) => {
  await server.signIn(page, 'administrator');
  await page.goto(`${server.url}/settings/tokens`);
  await button(page, 'New token').click();
  await page.getByLabel('Name', { exact: true }).fill('Dashboards');
  await expectUsable(page);
  await button(page, 'Create token').click();
  const token = await page.getByRole('textbox', { name: 'Token' }).inputValue();
  await button(page, 'Done').click();
  const row = page.getByRole('row', { name: /Dashboards/ });
  await expect(row).toContainText('Never');
  expect(await page.content()).not.toContain(token);

  const status = async () =>
    (await server.rest('GET', '/cells', undefined, { Authorization: `Bearer ${token}` })).status;
  expect(await status()).toBe(200);
  await expect(row).not.toContainText('Never');
  await button(page, 'Revoke Dashboards').click();
  await button(page, 'Revoke token').click();
  await expect(page.getByText('No tokens yet')).toBeVisible();
  expect(await status()).toBe(401);
});

test('the audit log shows a change as it is made, field by field, and keeps its filters in the address', async ({
  page,
}) => {
  await server.signIn(page, 'operator');
  await page.goto(`${server.url}/audit`);
  await page.getByLabel('Kind').selectOption('Cell');
  await page.getByLabel('Author').selectOption('API');
  await page.getByLabel('Search the log').fill('harb');
  await expect(page).toHaveURL(/(?=.*kind=cell)(?=.*who=api)(?=.*q=harb)/);
  await expect(page.getByRole('row')).toHaveCount(2);
  await server.call('PUT', '/cells', [{ ...CELL, dlKbps: 20_000 }]);
  await expect(page.getByRole('row')).toHaveCount(3);
  await expectUsable(page);

  await button(page, 'Changed its downlink capacity.').click();
  await expect(page).toHaveURL(/entry=/);
  await page.reload();
  await expect(page.getByRole('dialog').getByRole('row')).toHaveText([
    'FieldBeforeAfter',
    'Downlink rate10 Mbit/s20 Mbit/s',
  ]);
  await expectUsable(page);
});
