import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { routes } from '@/components/domain/routes';
import { expect, serve, test } from './fixtures';

const TEXT = `=1+1 <img src=x onerror="alert(1)"></script>'); DROP TABLE cell;-- %_`;
const server = serve();

test('names and notes stay text on every screen and in exports, under a policy that stops inline scripts', async ({
  page,
}) => {
  const name = encodeURIComponent(TEXT);
  const qci = [{ qci: 9, resourceType: 'NON_GBR', priority: 9, service: TEXT }];
  const levels = [{ level: 1, enterPct: 80, exitPct: 75, arpThreshold: 10, resourceTypes: ['NON_GBR'] }];
  const rates = { dlKbps: 1_000, ulKbps: 1_000, gbrDlKbps: 0, gbrUlKbps: 0 };
  const attach = { op: 'attach', cell: TEXT, qci: 9, dlKbps: 200, apn: TEXT };
  await server.call('PUT', `/policies/${name}?note=${name}`, { qci, levels });
  await server.call('PUT', '/cells', [
    { id: TEXT, area: TEXT, policy: TEXT, ...rates },
    { id: '__proto__', area: 'constructor', ...rates },
  ]);
  await server.call('POST', '/commands', [
    { ...attach, session: TEXT, ue: '001010000000001', arp: { level: 5 } },
    { ...attach, session: 'constructor', ue: '001010000000002', arp: { level: 15 } },
    { op: 'report', cell: TEXT, dlPct: 90 },
  ]);
  await server.trpc.accounts.invite.mutate({ name: TEXT, email: 'text@noc.example', role: 'viewer' });
  await server.trpc.accounts.tokens.create.mutate({ name: TEXT, role: 'viewer' });
  const body = 'time,cell,dl_prb_pct\n2026-01-05T10:00:00Z,constructor,50\n';
  await server.send(`/api/v1/imports?name=${name}`, { method: 'POST', body });
  await expect.poll(async () => (await server.call('GET', '/alarms')).items).not.toEqual([]);
  const [alarm] = (await server.call('GET', '/alarms')).items;
  await server.call('POST', '/alarms/shelve', { ids: [alarm.id], minutes: 5, reason: TEXT });

  const violations: string[] = [];
  await page.exposeFunction('noteViolation', (what: string) => violations.push(what));
  await page.addInitScript(
    "addEventListener('securitypolicyviolation', (event) => noteViolation(`${event.effectiveDirective} ${event.blockedURI}`))",
  );
  const visit = async (path: string) => {
    const answer = await page.goto(server.url + path);
    await expect(page.locator('body'), path).toContainText(TEXT, { useInnerText: true });
    await expect(page.locator('img[src="x"]')).toHaveCount(0);
    return answer!.headers()['content-security-policy'];
  };
  const expectGuarded = async (click: Promise<void>) => {
    const [download] = await Promise.all([page.waitForEvent('download'), click]);
    const values = parse(await readFile(await download.path()), { bom: true }).flat();
    expect(values.join()).toContain(`'${TEXT.slice(0, TEXT.indexOf(';'))}`);
    expect(values.filter((value) => value.startsWith('='))).toEqual([]);
    expect(download.suggestedFilename()).not.toMatch(/[<>"/]/);
  };

  const lists = [routes.overview, routes.wall, routes.sessions(), routes.drops(), routes.sources()];
  const settings = [routes.audit({ q: '%_' }), routes.settings('accounts'), routes.settings('tokens')];
  const policies = new Set<string>();
  for (const path of [...lists, ...settings, routes.cell(TEXT)]) policies.add(await visit(path));
  await expect(page.locator('.recharts-surface').first()).toBeVisible();
  expect(policies.size).toBe(lists.length + settings.length + 1);
  for (const policy of policies) expect(policy).toMatch(/; script-src 'self' 'nonce-[^']+';/);

  await visit(routes.cells());
  await expectGuarded(page.getByRole('button', { name: 'Export' }).click());
  await visit(routes.alarm(alarm.id));
  await expectGuarded(page.getByLabel('Export as CSV').click());
  await visit(routes.policy(TEXT));
  await page.getByRole('button', { name: 'Export' }).click();
  await expectGuarded(page.getByRole('menuitem', { name: 'QCI table' }).click());
  expect(violations).toEqual([]);

  // With the script files away, only the inline script can set the theme.
  await page.route('**/_next/**/*.js', (route) => route.abort());
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.reload();
  await expect(page.locator('html')).toHaveClass('dark');
});
