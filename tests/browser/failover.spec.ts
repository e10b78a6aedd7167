import { HEADROOM, startNode } from '../support/cli';
import { fillDisk } from '../support/full-disk';
import { expect, serve, test } from './fixtures';

const server = serve();

test('the console tells of a full disk, and a standby opens it, still signed in, once it takes over', async ({
  page,
}) => {
  await server.call('PUT', '/cells', [{ id: 'North', dlKbps: 10_000, ulKbps: 10_000, gbrDlKbps: 0, gbrUlKbps: 0 }]);
  await page.goto(server.url);
  const connection = page.getByRole('status', { name: 'Connection' });
  await expect(connection).toHaveText('Live');

  const disk = await fillDisk(server.databaseUrl);
  const attach = { op: 'attach', session: 's', ue: '001010000000001', cell: 'North', qci: 9, arp: { level: 9 } };
  expect((await server.rest('POST', '/commands', [attach])).status).toBe(503);
  const notice = page.getByRole('alert').filter({ hasText: 'Nothing has been stored for' });
  await expect(notice).toContainText("The database's disk is full.");
  await disk.makeRoom();
  await expect(notice).toBeHidden();

  const standby = startNode([HEADROOM, 'serve', '--port', '0', '--database-url', server.databaseUrl]);
  try {
    const [url] = await standby.waitFor(/(?<=standing by at )\S+/);
    await page.goto(url);
    await expect(page.getByRole('heading')).toHaveText('This Headroom is on standby');
    await server.stop('SIGKILL');
    await expect(connection).toHaveText('Live');
    await expect(page.getByRole('link', { name: /^North/ }).first()).toBeVisible();
  } finally {
    await page.close();
    standby.child.kill();
    await standby.finished;
  }
});
