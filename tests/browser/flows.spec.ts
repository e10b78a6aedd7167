import { expect, expectUsable, serve, test } from './fixtures';

const server = serve();
const UE = '001010000000001';
const ROOMY = { dlKbps: 100_000, ulKbps: 100_000, gbrDlKbps: 50_000, gbrUlKbps: 50_000 };

test('an operator writes and learns filters and follows packets, and a viewer only follows them', async ({ page }) => {
  await page.goto(`${server.url}/flows`);
  await expect(page.getByText('No session has filters or flow policy yet')).toBeVisible();
  await server.call('PUT', '/cells', [{ id: 'Quay', policy: '5g', ...ROOMY }]);
  await server.call('POST', '/commands', [
    { op: 'connect', session: 's', ue: UE, cell: 'Quay', dataNetwork: 'internet', ip: '10.45.0.1' },
  ]);
  await expect(page).toHaveURL(/session=/);

  const dialog = page.getByRole('dialog');
  const button = (name: string) => dialog.getByRole('button', { name, exact: true });
  const press = async (name: string) => {
    await button(name).click();
    await expect(dialog).toBeHidden();
  };
  await page.getByRole('button', { name: 'Ask for a flow' }).click();
  await dialog.getByLabel('Policy').selectOption('Video call');
  await dialog.getByLabel('Way').selectOption('By detection');
  await press('Ask');
  await expect(page.getByRole('button', { name: /Video call By detection/ })).toContainText('Bearer 6');

  const bearer = page.getByRole('group', { name: 'Bearer 6', exact: true });
  await bearer.getByRole('button', { name: 'Write a filter' }).click();
  await dialog.getByLabel('Remote port').fill('70000');
  await button('Save').click();
  await expect(dialog.getByLabel('Remote port')).toHaveAccessibleDescription(/not one port up to 65535/);
  await dialog.getByRole('radio', { name: 'IPFilterRule text' }).click();
  await dialog.getByLabel('Rule').fill('permit out 17 from 198.18.0.1 6000 to assigned');
  await dialog.getByLabel('Precedence').fill('10');
  await press('Save');
  await bearer.getByRole('button', { name: 'Learning' }).click();
  await press('Switch on');

  const packet = page.getByRole('region', { name: 'Follow a packet' });
  const verdict = packet.getByRole('figure');
  await packet.getByLabel('Direction').selectOption('Uplink');
  await packet.getByLabel('Destination', { exact: true }).fill('198.18.0.2');
  await packet.getByLabel('Destination port').fill('6000');
  await packet.getByLabel('The UE sends it on').selectOption('6');
  await expect(verdict).toContainText("decided by the UE's choice");
  await packet.getByRole('button', { name: 'Send it' }).click();
  await expect(bearer.getByRole('row', { name: /198.18.0.2 6000/ })).toContainText('Learnt');
  await packet.getByRole('button', { name: 'Its reply' }).click();
  await expect(packet.getByRole('list', { name: 'Filters tried' }).getByRole('listitem')).toHaveText([
    /^10.*The remote address is not 198.18.0.1/,
    /198.18.0.2 port 6000.*Matches, and is on bearer 6/,
  ]);
  await expectUsable(page);
  await bearer.getByRole('button', { name: 'Remove filter 10', exact: true }).click();
  await press('Remove');
  await expect(bearer.getByText('Written')).toBeHidden();

  await server.signIn(page, 'viewer');
  await page.reload();
  for (const [token, outcome] of [
    ['A forged one', 'rejected: its token is forged'],
    ['Video call: expired', 'rejected: its token is expired'],
    ['Video call: the other direction’s', 'rejected: its token is for another'],
    ['Video call: its own', 'rides bearer 6, under Video call, decided by the token'],
  ]) {
    await packet.getByLabel('Token').selectOption(token);
    await expect(verdict).toContainText(outcome);
  }
  await expect(page.getByRole('button', { name: /Send it|Write a filter|Ask for|End flow|Remove/ })).toHaveCount(0);
  await expect(page.locator('main')).not.toContainText(UE);
  await page.getByRole('region', { name: 'Chosen session' }).getByRole('link').first().click();
  await expect(page.getByRole('rowgroup', { name: 'Bearer 6' })).toContainText(/Video call.*198.18.0.2 port 6000/);
  await expect(page.getByRole('link', { name: 'Open in Flows' })).toBeVisible();
});

test('the rules are edited with errors at the field, and a conflict loses nobody’s edit', async ({ page }) => {
  const saved = async () => (await server.call('GET', '/flows/rules')).rules;
  const dialog = page.getByRole('dialog');
  const save = () => dialog.getByRole('button', { name: 'Save' }).click();
  await page.goto(`${server.url}/flows/maps`);
  await page.getByRole('button', { name: 'Add entry' }).click();
  await dialog.getByLabel('Policy').selectOption('Streaming');
  await dialog.getByLabel('QFI').fill('1');
  await save();
  await expect(dialog.getByLabel('QFI')).toHaveAccessibleDescription('repeats QFI "1"');
  await dialog.getByLabel('QFI').fill('9');
  await save();
  await page.getByRole('button', { name: 'Move entry 7 up' }).click();
  await expect(page.getByRole('row', { name: /^6 9 / })).toContainText('Streaming');
  await expectUsable(page);

  await page.getByRole('button', { name: 'Edit Streaming' }).click();
  await dialog.getByLabel('Name').fill('Films');
  await dialog.getByRole('group', { name: 'LTE' }).getByLabel('Downlink').fill('2 Mbit/s');
  const theirs = await saved();
  Object.assign(theirs.policies[3].parameters.lte, { dlKbps: 1_000, ulKbps: 200 });
  theirs.settings.detectAfterPackets = 5;
  await server.call('PUT', '/flows/rules', theirs);
  await save();
  await expect(dialog.getByRole('alert')).toContainText('Somebody else has changed this');
  await expect(dialog.getByRole('group', { name: 'LTE' }).getByLabel('Downlink')).toHaveAccessibleDescription(
    /They changed this too/,
  );
  expect(await saved()).toEqual(theirs);
  await save();
  await expect(page.getByRole('row', { name: /^6 9 / })).toContainText('Films');
  const { policies, settings } = await saved();
  expect(policies[3]).toMatchObject({ name: 'Films', parameters: { lte: { dlKbps: 2_000, ulKbps: 200 } } });
  expect(settings.detectAfterPackets).toBe(5);

  await page.getByRole('button', { name: 'Rotate key' }).click();
  await dialog.getByRole('button', { name: 'Rotate' }).click();
  await expect(page.getByText('Signs new tokens')).toBeVisible();
});
