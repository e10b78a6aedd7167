import { DEMO, expect, expectUsable, serve, test } from './fixtures';

const server = serve(DEMO);

test('the first screen has history, congestion, drops and a sharing group, and says that it is simulated', async ({
  page,
}) => {
  await page.goto(server.url);
  await expect(page.getByRole('region', { name: 'Simulator' })).toContainText('Simulated');
  await expect(page.getByText(/^\d+ of 61 cells congested$/)).toBeVisible();
  await expect(page.getByRole('region', { name: 'Cells', exact: true }).getByRole('link')).toHaveCount(61);
  await expect(page.getByRole('region', { name: 'Load' }).locator('.recharts-line-curve')).toHaveCount(2);
  await expect(page.getByRole('region', { name: 'Dropped services' }).getByRole('listitem').first()).toBeVisible();

  await page.getByRole('button', { name: 'Pause', exact: true }).click();
  await expect(page.getByRole('button', { name: 'Resume', exact: true })).toBeVisible();
  await expectUsable(page);

  await page.getByRole('navigation').getByRole('link', { name: 'Sessions' }).click();
  await page.getByLabel('In a sharing group').check();
  await expect(page).toHaveURL(/sharing=true/);
  await expect(page.getByRole('img', { name: 'sharing' }).first()).toBeVisible();
  await expectUsable(page);
  await page.getByRole('button', { name: 'Resume', exact: true }).click();
  await expect(page.getByRole('button', { name: 'Pause', exact: true })).toBeVisible();
});

test('tighten a threshold, surge a cell, and see the drop and its reason arrive without a reload', async ({ page }) => {
  await server.trpc.demo.setPace.mutate({ paused: true });
  await page.goto(`${server.url}/policies/default`);
  await page.evaluate(() => Object.assign(window, { neverReloaded: true }));
  await page.getByLabel('Level 2 ARP threshold').fill('9');
  await page.getByRole('button', { name: 'Save and activate' }).click();
  await expect.poll(async () => (await server.trpc.policies.get.query({ name: 'default' })).version).toBe(2);

  const cells = await server.trpc.cells.list.query();
  const { items: lost } = await server.trpc.history.decisions.query({ limit: 200 });
  const calm = cells.find(
    ({ id, level, policy }) => level === 0 && policy === 'default' && !lost.some(({ cell }) => cell === id),
  )!;
  await page.getByRole('navigation').getByRole('link', { name: 'Overview' }).click();
  await page.getByRole('link', { name: new RegExp(`^${calm.id}:`) }).click();
  await page.getByRole('button', { name: 'Surge this cell' }).click();
  await expect(page.getByText(/^Congested on the (downlink|uplink)\.$/)).toBeVisible();
  await expect(page.getByRole('region', { name: 'Lost or slowed here' }).getByRole('listitem').first()).toBeVisible();

  await page.getByRole('region', { name: 'Lost or slowed here' }).getByRole('link', { name: 'See all' }).click();
  await page.getByLabel('Cause').selectOption('CONGESTION');
  await page.getByRole('button', { name: 'Dropped: congestion' }).first().click();
  const explanation = page.getByRole('dialog');
  await expect(explanation).toContainText(new RegExp(`load [\\d.]+% (put|kept|had) ${calm.id} at level [1-4]`));
  await expect(explanation).toContainText(/Policy default v2 lets level \d drop .*This one, ARP \d+, was .* and freed/);
  await expect(explanation.getByRole('link', { name: 'default v2' })).toBeVisible();
  expect(await page.evaluate(() => 'neverReloaded' in window)).toBe(true);
  await expectUsable(page);
});

test('an emergency call from a UE with three UM bearers shares one, where a flow of its own is refused', async ({
  page,
}) => {
  await server.trpc.demo.setPace.mutate({ paused: true });
  const { items } = await server.trpc.subscribers.search.query({ sharing: true });
  const responder = items.find(({ umBearers }) => umBearers === 3)!;
  const talk = responder.bearers.find(({ sharingId }) => sharingId !== undefined)!;
  await page.goto(`${server.url}/sessions/${responder.ueRef}`);
  await expect(page.getByText('3 of 3')).toBeVisible();
  expect(page.url()).not.toContain(responder.ue);

  await page.getByRole('button', { name: 'Request a flow' }).first().click();
  const form = page.getByRole('dialog');
  await form.getByLabel('QCI').selectOption('2');
  await form.getByLabel('ARP level').selectOption('2');
  await form.getByLabel('Downlink rate').fill('abc');
  await expect(form.getByText('must be a rate')).toBeVisible();
  await form.getByLabel('Downlink rate').fill('2 Mbps');
  await form.getByRole('button', { name: 'Request' }).click();
  await expect(form.getByRole('alert')).toContainText(/Refused\..*3 UM bearers/);
  await form.getByRole('button', { name: 'Cancel' }).click();

  await page.getByRole('button', { name: 'Emergency call from this UE' }).click();
  const bearer = page.getByRole('rowgroup', { name: `Bearer ${talk.id}` });
  await expect(bearer.getByRole('row', { name: /Emergency call/ })).toBeVisible();
  await expect(bearer.getByRole('row', { name: /Push-to-talk/ })).toContainText('raised to 1');
  await expect(page.getByText('3 of 3')).toBeVisible();
  await expect(page.getByRole('region', { name: 'History' })).toContainText('Admitted: shared priority');
  await expect(page.getByText('Emergency call admitted')).toBeHidden();
  await expectUsable(page);

  await bearer.getByRole('button', { name: 'End Emergency call' }).click();
  await expect(bearer.getByRole('row', { name: /Emergency call/ })).toBeHidden();
  await expect(bearer).not.toContainText('raised to 1');
});

test('the palette finds a cell, a subscriber, a policy and a screen by keyboard alone', async ({ page }) => {
  const [{ ue }] = (await server.trpc.subscribers.search.query({ sharing: true, limit: 1 })).items;
  await page.goto(`${server.url}/policies/default`);
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
  for (const [typed, name] of [
    ['airport 1', 'Airport-1'],
    [ue, ue],
    ['policy 5g', '5g'],
    ['tokens', 'API tokens'],
  ]) {
    await page.keyboard.press('Control+k');
    await page.getByRole('combobox', { name: /A cell, IMSI/ }).fill(typed);
    await expect(page.getByRole('option', { selected: true })).toContainText(name);
    if (name === '5g') await expectUsable(page);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toBeHidden();
    await expect(page.getByRole('main')).toContainText(name);
  }
  await expect(page).toHaveURL(/settings\/tokens$/);
});
