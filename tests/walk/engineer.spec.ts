import { PACKAGE_ROOT } from '@/server/package-root';
import { expect, serve, test } from './fixtures';

const server = serve([], { signedIn: false });

test('engineer: from the first account to a policy replayed, activated and rolled back', async ({ page, look }) => {
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const screen = (name: string) => page.getByRole('navigation', { name: 'Screens' }).getByRole('link', { name });
  const [link] = await server.waitFor(/http\S+\/set-up#\w+/);
  await page.goto(link);
  await page.getByLabel('Your name').fill('First administrator');
  await page.getByLabel('Email address').fill('first@noc.example');
  await page.getByLabel('Password').fill('a password for the walk');
  await look('set-up');
  await button('Create account').click();
  await expect(page.getByText('No cells yet')).toBeVisible();
  await look('empty');

  await page.getByRole('link', { name: 'Import a file' }).click();
  await page.getByLabel('Choose files').setInputFiles(`${PACKAGE_ROOT}/examples/kpi/three-cells.csv`);
  await expect(button(/^Import \d+ samples$/)).toBeEnabled();
  await look('understood');
  await button(/^Import \d+ samples$/).click();
  await expect(page.getByText(/^Added \d+ samples/)).toBeVisible();
  await screen('Overview').click();
  await expect(page.getByRole('link', { name: 'Open the import' })).toBeVisible();
  await look('imported');

  await page.getByRole('link', { name: 'Edit the policy' }).click();
  await page.getByLabel('Level 2 ARP threshold').fill('9');
  await page.getByRole('region', { name: 'Preview' }).scrollIntoViewIfNeeded();
  await look('draft');
  await button('Try in the Lab').click();
  await page.getByRole('radiogroup', { name: 'What to try it on' }).getByRole('radio').last().click();
  await page.getByLabel('Growth factor').fill('1.4');
  await look('replay');
  await button('Replay').click();
  await expect(page.getByRole('table', { name: 'Every cell' })).toBeVisible();
  await look('what-if');

  await screen('Policies').click();
  await expect(page.getByLabel('Level 2 ARP threshold')).toHaveValue('9');
  await button('Save and activate').click();
  await expect(page.getByText('v2 · Active')).toBeVisible();
  await page.getByRole('link', { name: /^v1/ }).click();
  await button('Roll back to v1').click();
  await look('roll-back');
  await button('Roll back').click();
  await expect(page.getByText('v3 · Active')).toBeVisible();
  await expect(page.getByLabel('Level 2 ARP threshold')).toHaveValue('10');
});
