import { expect, expectUsable, serve, test } from './fixtures';

const server = serve(['--silent-after', '3600']);
const capacity = { dlKbps: 10_000, ulKbps: 10_000, gbrDlKbps: 4_000, gbrUlKbps: 4_000 };
const imsi = (n: number) => `00101${String(n).padStart(10, '0')}`;
const send = (...commands: object[]) => server.call('POST', '/commands', commands);
const attach = (n: number, cell: string, more = {}) => ({
  op: 'attach',
  session: `s${n}`,
  ue: imsi(n),
  cell,
  qci: 9,
  arp: { level: 9 },
  ...more,
});

test.describe.configure({ mode: 'serial' });

test('an empty installation says what to do next, and a cell without reports is not shown as idle', async ({
  page,
}) => {
  await page.goto(server.url);
  await expect(page.getByText('No cells yet')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Simulator' })).toBeHidden();
  await server.call('PUT', '/cells', [{ id: 'North', ...capacity }]);
  await expect(page.getByRole('link', { name: 'North: no report yet' })).toContainText('No data');
  await expect(page.getByText('No data from 1 of 1 cell')).toBeVisible();
});

test('a cell at 20% downlink and 95% uplink shows two labelled series, and is congested on the uplink', async ({
  page,
}) => {
  const id = '<b>50%</b> / Ünï?#';
  await server.call('PUT', '/cells', [{ id, ...capacity }]);
  await send(attach(1, id, { arp: { level: 14 }, dlKbps: 500 }), attach(2, id, { arp: { level: 5 }, ulKbps: 300 }), {
    op: 'report',
    cell: id,
    dlPct: 20,
    ulPct: 95,
  });
  await page.goto(server.url);
  await page.getByRole('link', { name: `${id}: level 3, 95% uplink` }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(id);
  await expect(page.getByText('Congested on the uplink.')).toBeVisible();
  await expect(page.getByText('Shedding stops at level 3: nothing left matches.').first()).toBeVisible();
  const chart = page.getByRole('region', { name: 'Load' });
  await expect(chart.getByRole('listitem').filter({ hasText: /link/ })).toHaveText(['Downlink', 'Uplink']);
  await expect(chart.locator('.recharts-line')).toHaveCount(2);

  // Level 3 reaches ARP 7 and worse.
  await expect(page.getByRole('link', { name: /^QCI 9, ARP 14: 1 bearer.*may go at level 3$/ })).toBeVisible();
  await expect(page.getByRole('link', { name: /^QCI 9, ARP 5: 1 bearer.*not shed$/ })).toBeVisible();
  const lineup = page.getByRole('region', { name: 'Who goes first' });
  await expect(lineup).toContainText('Level 3 has nobody left');
  await expect(lineup.getByRole('link')).toHaveText([`${imsi(2)}/5`]);
  await lineup.getByRole('radio', { name: 'All bearers' }).click();
  await expect(lineup.getByRole('link')).toHaveText([`${imsi(1)}/5`, `${imsi(2)}/5`]);
  await expectUsable(page);
});

test('paging through 250 changing UEs loses and repeats nobody who stayed, and one IP is found', async ({ page }) => {
  const numbers = Array.from({ length: 250 }, (_, index) => 1_000 + 2 * index);
  await send(...numbers.map((n, index) => attach(n, 'North', { ip: `10.0.0.${index + 1}` })));
  await page.goto(`${server.url}/sessions?cell=North`);
  await page.getByRole('button', { name: 'Pause the list' }).click();
  const names = page.getByRole('table').getByRole('link', { name: /^00101/ });
  const seen: string[] = [];
  const left: string[] = [];
  for (let turn = 0; turn < 5; turn += 1) {
    await expect(names.first()).toHaveText(imsi(numbers[turn * 50]));
    seen.push(...(await names.allTextContents()));
    // Two leave and one arrives behind the reader, which would shift every later page that went by position.
    const [a, b] = numbers.slice(turn * 50 + 10);
    left.push(imsi(a), imsi(b));
    await send({ op: 'detach', session: `s${a}` }, { op: 'detach', session: `s${b}` }, attach(turn + 900, 'North'));
    if (turn < 4) await page.getByRole('button', { name: 'Next' }).click();
  }
  const stayed = (all: string[]) => all.filter((name) => !left.includes(name));
  expect(stayed(seen)).toEqual(stayed(numbers.map(imsi)));

  await page.getByRole('searchbox').fill('10.0.0.2');
  await expect(names).toHaveText([imsi(1_002)]);
  await page.reload();
  await expect(names).toHaveText([imsi(1_002)]);
});

test('the feed holds still under the pointer and while paused, and a lost UE can still be looked up', async ({
  page,
}) => {
  const drop = (n: number) =>
    send(
      { op: 'report', cell: 'North', dlPct: 10, ulPct: 0 },
      attach(n, 'North', { arp: { level: 15 }, dlKbps: 3_000 }),
      {
        op: 'report',
        cell: 'North',
        dlPct: 90,
        ulPct: 0,
      },
    );
  await drop(11);
  await page.goto(server.url);
  const feed = page.getByRole('region', { name: 'Dropped services' });
  const dropsPerMinute = page.locator('a[href="/drops?show=dropped"]');
  await expect(feed.getByRole('listitem')).toHaveCount(1);

  await feed.getByRole('listitem').hover();
  await expect(feed.getByText('Held')).toBeVisible();
  await drop(12);
  await expect(dropsPerMinute).toHaveText('2');
  await expect(feed.getByRole('listitem')).toHaveCount(1);
  await page.mouse.move(0, 0);
  await expect(feed.getByRole('listitem')).toHaveCount(2);

  await feed.getByRole('button', { name: 'Pause dropped services' }).click();
  await drop(13);
  await expect(dropsPerMinute).toHaveText('3');
  await expect(feed.getByRole('listitem')).toHaveCount(2);
  await feed.getByRole('button', { name: 'Resume dropped services' }).click();
  await expect(feed.getByRole('listitem')).toHaveCount(3);

  await page.goto(`${server.url}/sessions?q=${imsi(13)}`);
  await page.getByRole('link', { name: 'See its history' }).click();
  await page.getByRole('button', { name: /Dropped: congestion/ }).click();
  await expect(page.getByRole('dialog')).toContainText('Downlink load 90% put North at level 2.');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();

  await page.goto(`${server.url}/drops`);
  await expect(page.getByText('3 dropped and 0 refused in the last 15 minutes')).toBeVisible();
  await page.getByRole('button', { name: 'ARP 15: 3' }).click();
  await expect(page).toHaveURL(/arp=15/);
  await expectUsable(page);
});

test('a term explains itself on focus', async ({ page }) => {
  await page.goto(`${server.url}/drops`);
  await page.getByRole('table').getByText('ARP', { exact: true }).focus();
  await expect(page.getByRole('tooltip')).toContainText('1 is best, 15 worst');
});

test('a killed server shows as a lost connection, and the console comes back by itself with all it had', async ({
  page,
}) => {
  await page.goto(server.url);
  await expect(page.getByRole('link', { name: 'North: level 2, 90% downlink' })).toBeVisible();
  await server.stop('SIGKILL');
  await expect(page.getByRole('alert').filter({ hasText: 'No connection to the server.' })).toContainText(
    /What you see is \d+ s old/,
  );

  await server.restart();
  await expect(page.getByRole('status', { name: 'Connection' })).toHaveText('Live');
  await send({ op: 'report', cell: 'North', dlPct: 85, ulPct: 0 });
  // 85% is below level 2's entry, so only a remembered level keeps it there.
  await expect(page.getByRole('link', { name: 'North: level 2, 85% downlink' })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Dropped services' }).getByRole('listitem')).toHaveCount(3);
});
