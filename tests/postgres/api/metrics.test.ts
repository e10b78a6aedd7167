import { expect, test } from 'vitest';
import { DROPPING, attach, detach, range, report, resetCells, useServer } from '../fixtures';

const server = useServer(DROPPING);

async function scrape() {
  const response = await server.send('/metrics');
  expect(response.headers.get('Content-Type')).toContain('text/plain; version=0.0.4');
  const lines = [...(await response.text()).matchAll(/^headroom_(\S+) (\S+)$/gm)];
  return Object.fromEntries(lines.map(([, name, value]) => [name, Number(value)]));
}

test('admit 20, shed 5, detach all 20: the gauges read 20, 15 and 0', async () => {
  await resetCells(server);
  await server.call(
    'POST',
    '/commands',
    range(20).map((n) => attach(n)),
  );
  expect(await scrape()).toMatchObject({ ready: 1, bearers: 20, ues: 20, 'drops_total{cause="CONGESTION"}': 0 });

  // Each takes 2%, so five bring 84% below the exit load of 75%.
  await server.call('PUT', '/cells', [{ id: 'a', dlKbps: 5_000, ulKbps: 5_000, gbrDlKbps: 0, gbrUlKbps: 0 }]);
  await server.call('POST', '/commands', [report(84), attach(21)]);
  expect(await scrape()).toMatchObject({
    bearers: 15,
    'cells{level="0"}': 1,
    'cells{level="1"}': 1,
    'drops_total{cause="CONGESTION"}': 5,
    'refusals_total{reason="BARRED"}': 1,
  });

  await server.call('POST', '/commands', range(20).map(detach));
  expect(await scrape()).toMatchObject({
    bearers: 0,
    sessions: 0,
    ues: 0,
    queued_commands: 0,
    'commands_total{outcome="ok"}': 20 + 1 + 15,
    'commands_total{outcome="refused"}': 1 + 5,
  });
});
