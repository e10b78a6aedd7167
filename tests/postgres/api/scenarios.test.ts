import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { readScenario } from '@/server/scenarios';
import { checkBearers, checkResult } from '@/server/scenarios/check';
import { liveBearers, resetCells, SCENARIO_FILES, useServer } from '../fixtures';

const server = useServer();

// The clock, pre-emption by hand and the controls are the runtime's and its operators' own, so they cannot be posted.
const POSTABLE = SCENARIO_FILES.filter(
  ({ file }) => !/"(tick|measuredAt|preempt|controls|rotateKey)"/.test(readFileSync(file, 'utf8')),
);

test.for(POSTABLE)('$name, posted as it is, gives its expected results', async ({ file }) => {
  const { policy, policies, cells, commands } = JSON.parse(await readFile(file, 'utf8'));
  await resetCells(server, []);
  for (const [name, document] of Object.entries({ default: policy, ...policies })) {
    await server.call('PUT', `/policies/${name}`, document);
  }
  await server.call('PUT', '/cells', cells);
  const results = await server.call('POST', '/commands', commands);

  const { steps, expectedBearers } = await readScenario(file);
  expect(results).toHaveLength(steps.length);
  expect(steps.flatMap(({ expected = {} }, index) => checkResult(`[${index}]`, results[index], expected))).toEqual([]);
  if (expectedBearers) expect(checkBearers(await liveBearers(server), expectedBearers)).toEqual([]);
});
