import { SAMPLE_CAPTURES, TABLET } from '../support/sample-captures';
import { expect, expectUsable, serve, test } from './fixtures';

const server = serve();

test('the sample and a dropped capture show what is learnt, and a wrong file is refused', async ({ page }) => {
  await page.goto(`${server.url}/flows/captures`);
  await expect(page.getByText('models the user plane and forwards no traffic')).toBeVisible();
  await page.getByLabel('UE addresses').fill('10.45');
  await page.getByRole('button', { name: 'Try the sample' }).click();
  await expect(page.getByText('"10.45" is not an IPv4 or IPv6 address')).toBeVisible();
  await page.getByLabel('UE addresses').clear();
  await page.getByRole('button', { name: 'Try the sample' }).click();

  await expect(page.getByText('166 of 175 packets')).toBeVisible();
  const steps = page.getByRole('region', { name: 'How it learnt' }).getByRole('listitem');
  await expect(steps).toHaveCount(17);
  await expect(steps.nth(8)).toContainText('TCP from 203.0.113.10 port 443 to the UE, keeping the remote address');
  await expect(steps.last()).toContainText('No room');
  await expect(page.getByRole('figure', { name: 'IPFilterRule' })).toContainText(
    'permit out 6 from any 443 to assigned',
  );
  // Create a TFT of 8 filters.
  await expect(page.getByRole('figure', { name: 'TS 24.008' }).locator('pre')).toHaveText(/^28 /);
  await expectUsable(page);
  await page.getByRole('button', { name: TABLET }).click();
  await expect(page).toHaveURL(/ue=/);
  await page.reload();
  await expect(steps).toHaveCount(2);

  const drop = async (name: string, bytes: Buffer) => {
    const dataTransfer = await page.evaluateHandle(
      ({ name, octets }) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(octets)], name));
        return transfer;
      },
      { name, octets: [...bytes] },
    );
    await page.getByText('Drop a packet capture here').dispatchEvent('drop', { dataTransfer });
  };
  await page.getByRole('link', { name: 'Captures' }).click();
  await page.getByLabel('Slots in a TFT').selectOption('1');
  await drop('call <1>.pcap', SAMPLE_CAPTURES['voice-call.pcap']().subarray(0, -5));
  await expect(page.getByRole('heading', { name: 'call <1>.pcap' })).toBeVisible();
  await expect(page.getByText('The capture is cut off after 39 whole frames.')).toBeVisible();
  // The one slot goes to SIP, so the call's media is missed.
  await expect(page.getByText('3 of 28 packets')).toBeVisible();

  await page.getByRole('link', { name: 'Captures' }).click();
  await drop('notes.txt', Buffer.from('some notes'));
  await expect(page.getByText('notes.txt: this is not a pcap or pcapng capture: it is text')).toBeVisible();
  await page.getByRole('link', { name: 'Choose a file' }).click();
  await expect(page.getByRole('row', { name: /busy-phone/ })).toContainText('94.8%');
  await expectUsable(page);
  await page.getByRole('button', { name: 'Remove call <1>.pcap' }).click();
  await page.getByRole('button', { name: 'Remove', exact: true }).click();
  await expect(page.getByRole('table', { name: 'Results' }).getByRole('link')).toHaveText(['busy-phone.pcapng']);
});
