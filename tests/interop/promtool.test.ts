import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { attach, cell, DROPPING, range, report } from '../postgres/fixtures';
import { startTestServer } from '../support/server';

test('promtool finds no fault with the metrics, and their series do not grow with the network', async () => {
  const server = await startTestServer({ diameterPort: '0' });
  onTestFinished(server.stop);
  await server.call('PUT', '/policies/default', DROPPING);
  const congest = async (n: number) => {
    const [id, first] = [`cell-${n}`, n * 2];
    await server.call('PUT', '/cells', [cell(id), cell('idle')]);
    const inCell = { cell: id };
    await server.call('POST', '/commands', [attach(first, inCell), report(99, inCell), attach(first + 1, inCell)]);
    await server.send(`/api/v1/no-such-call-${n}`);
    return (await server.send('/metrics')).text();
  };
  const series = (text: string) => text.match(/^[^#\s]+/gm)?.sort();

  const small = await congest(0);
  let large = '';
  for (const n of range(5)) large = await congest(n);
  expect(series(large)).toEqual(series(small));
  expect(large).toContain('headroom_http_answers_total{class="4xx"} 6');
  expect(large).toMatch(/^headroom_commit_duration_seconds_count [1-9]/m);

  const { error, status, stderr } = spawnSync('promtool', ['check', 'metrics'], { input: large, encoding: 'utf8' });
  expect({ error, status, stderr }).toEqual({ error: undefined, status: 0, stderr: '' });
});
