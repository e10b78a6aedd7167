import { DEMO, expect, openPalette, serve, tabAndEnter, tabTo, test } from './fixtures';

const server = serve(DEMO);

test('shift: notice a congested cell, learn why, find a lost call, acknowledge the alarm', async ({ page, look }) => {
  await server.trpc.demo.setPace.mutate({ paused: true });
  await server.trpc.demo.surge.mutate({ cell: 'Market-1' });
  await page.goto(server.url);
  const tile = page.getByRole('link', { name: /^Market-1:/ });
  await expect(tile).toContainText(/L\d/);
  await look('overview');

  await tile.click();
  await expect(page.getByText(/^Congested on the (downlink|uplink)\.$/)).toBeVisible();
  await look('cell');

  const [{ bearer }] = (await server.call('GET', '/drops?cell=Market-1')).items;
  const [imsi] = bearer.split('/');
  await openPalette(page, imsi);
  await look('palette');
  await page.keyboard.press('Enter');
  const loss = page
    .getByRole('region', { name: 'History' })
    .getByRole('button', { name: /Dropped/ })
    .first();
  await expect(loss).toBeVisible();
  await look('subscriber');
  await loss.click();
  await expect(page.getByRole('dialog')).toContainText('Market-1');
  await look('why');
  await page.keyboard.press('Escape');

  await page.getByRole('navigation', { name: 'Screens' }).getByRole('link', { name: 'Alarms' }).click();
  const acknowledge = page.getByRole('button', { name: 'Acknowledge Congestion in Market-1' });
  await acknowledge.click();
  await expect(acknowledge).toBeHidden();
  await look('acknowledged');
  await server.trpc.demo.setPace.mutate({ paused: false });
});

test('presenter: give the three-minute demo with the keyboard alone', async ({ page, look }) => {
  const { keyboard } = page;
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const go = async (screen: string) => {
    await openPalette(page, screen);
    await keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toBeHidden();
  };
  await page.goto(server.url);
  await tabAndEnter(button('Surge a cell'));
  await look('surge');
  await tabAndEnter(button('Surge and watch'));
  await expect(page.getByText(/^Congested on the (downlink|uplink)\.$/)).toBeVisible();
  await tabAndEnter(
    page.getByRole('region', { name: 'Lost or slowed here' }).getByRole('listitem').getByRole('button').first(),
  );
  await expect(page.getByRole('dialog')).toContainText('Policy');
  await look('why');
  await keyboard.press('Escape');

  for (const [story, pages] of [
    ['A stadium fills', 4],
    ['A major incident', 3],
    ['An emergency call from a busy radio', 2],
  ] as const) {
    await go(story);
    await tabAndEnter(page.getByRole('link', { name: 'Present' }));
    await expect(page).toHaveURL(/\/wall\/lab/);
    await expect(page.getByRole('slider', { name: 'Time' })).toBeFocused();
    for (let turn = 0; turn < pages; turn++) await keyboard.press('PageDown');
    await look(story.split(' ').slice(1, 3).join('-'));
    await tabAndEnter(page.getByRole('link', { name: 'Back to the console' }));
    await expect(page.getByRole('navigation', { name: 'Screens' })).toBeVisible();
  }

  await go('Policies');
  await tabTo(page.getByLabel('Level 1 ARP threshold'));
  await keyboard.type('11');
  await tabAndEnter(button('Try in the Lab'), 'Shift+Tab');
  await tabAndEnter(button('Run'));
  await expect(page.getByText('Draft of default').first()).toBeVisible();
  await look('draft');
  await go('Wall mode');
  await expect(page.getByRole('region', { name: 'Worst cells' })).toBeVisible();
  await look('wall');
});
