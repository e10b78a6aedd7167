import { connectCore, type Core } from '../support/diameter-core';
import { cerFrom, rawPeer } from '../support/diameter';
import { attach, connectedCall } from '../support/diameter-pcrf';
import { expect, expectUsable, serve, test } from './fixtures';

const server = serve();
let core: Core | undefined;
test.afterAll(() => core?.stop());

test('Diameter is set up, watched, and followed down to one AVP', async ({ page }) => {
  await page.goto(`${server.url}/signalling`);
  await expect(page.getByText('Diameter is off')).toBeVisible();
  core = await connectCore(server);
  const ue = await attach(core.gateway, '001-01-0000001');
  await connectedCall(core, ue);
  await (await rawPeer(core.address.port)).exchange(cerFrom('new.test'));
  await expect(page.getByRole('row', { name: /^pgw\.test.*Connected/ })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Gateway actions' }).getByRole('listitem')).toContainText('Confirmed');
  await expect(page.getByRole('button', { name: /3010 Unknown peer/ })).toBeVisible();
  await expectUsable(page);

  await page.getByRole('link', { name: 'List this peer' }).click();
  const node = page.getByRole('region', { name: 'Node and peers' });
  await expect(node.getByRole('group', { name: 'peer 3' }).getByLabel('Origin-Host')).toHaveValue('new.test');
  await node.getByLabel('Port').fill(new URL(server.url).port);
  await node.getByRole('button', { name: 'Save' }).click();
  await expect(node.getByText('the port is already in use')).toBeVisible();
  await expectUsable(page);
  await node.getByLabel('Port').fill('0');
  await node.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByText('Node and peers: saved')).toBeVisible();

  await page.getByRole('button', { name: 'Edit row 8' }).click();
  await page.getByRole('dialog').getByLabel('ARP level').fill('6');
  await page.getByRole('button', { name: 'Done' }).click();
  await page.getByRole('region', { name: 'Gx and Rx' }).getByRole('button', { name: 'Save' }).click();
  await expect(page.getByText('Gx and Rx: saved')).toBeVisible();
  const { node: stored, pcrf } = await server.call('GET', '/diameter/settings');
  expect([stored.peers.length, pcrf.media[7].arp.level]).toEqual([3, 6]);

  await page.goto(`${server.url}/signalling`);
  await page.getByRole('link', { name: ue.imsi }).first().click();
  await page.getByRole('button', { name: /CCR-I from pgw\.test/ }).click();
  await expect(page.getByRole('group', { name: 'AVPs' })).toContainText('ARP 9, may not pre-empt, vulnerable');
  await expectUsable(page);
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Export pcap' }).click();
  expect((await download).suggestedFilename()).toMatch(/\.pcap$/);
});
