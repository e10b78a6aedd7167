import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runHeadroom } from '../../support/cli';
import { imsi } from '../engine/fixture';
import { sampleScenario } from './sample';

const folder = await mkdtemp(join(tmpdir(), 'headroom-run-'));
afterAll(() => rm(folder, { recursive: true }));
// The first run after a change builds the program, and says so on standard error.
beforeAll(() => runHeadroom(['--version']));

async function saved(name: string, content: object | string, encoding: BufferEncoding = 'utf8') {
  const path = join(folder, name);
  await writeFile(path, typeof content === 'string' ? content : JSON.stringify(content), encoding);
  return path;
}

test('--json prints one result per command and the final bearers, and nothing else', async () => {
  const run = await runHeadroom(['run', await saved('good.json', sampleScenario({ level: 1 })), '--json']);
  expect(run).toMatchObject({ code: 0, stderr: '' });
  const { results, bearers } = JSON.parse(run.stdout);
  expect(results).toHaveLength(8);
  expect(results[6]).toMatchObject({ outcome: 'refused', reason: 'BARRED', dropped: [] });
  expect(bearers).toEqual([
    {
      ...{ bearer: `${imsi(1)}/5`, session: 's1', cell: 'c1', qci: 9, default: true, dlKbps: 200, ulKbps: 0 },
      ...{ arp: { level: 9, canPreempt: false, vulnerable: true }, flows: ['chat', 'mail'] },
    },
  ]);
});

test('without it, a file saved on Windows is told as a story', async () => {
  const run = await runHeadroom(['run', await saved('windows.json', sampleScenario(), 'latin1')]);
  expect(run).toMatchObject({ code: 0, stderr: '', stdout: expect.stringMatching(/^Evening in Gràcia\n/) });
  expect(run.stdout).toContain('Shedding stops at level 1: nothing left matches.');
});

test('a failed expectation exits 1, on standard error, and the document is still printed', async () => {
  const run = await runHeadroom(['run', '--json', await saved('wrong.json', sampleScenario({ level: 2 }))]);
  expect(run).toMatchObject({ code: 1, stderr: 'command 6 (report c1): level: expected 2, got 1\n' });
  expect(JSON.parse(run.stdout).results).toHaveLength(8);
});

test.each([
  ['a misspelt key', () => saved('key.json', sampleScenario({ levl: 1 })), 'key.json: commands[5].expect.levl: is not'],
  ['broken JSON', () => saved('broken.json', '{\n  "cells": [1,]\n}'), 'is not valid JSON: line 2, column 15'],
  ['a missing file', () => join(folder, 'absent.json'), 'absent.json: there is no such file'],
  ['a folder', () => folder, 'it is a folder, not a file'],
])('%s exits 2 with one line', async (_, path, message) => {
  const run = await runHeadroom(['run', await path(), '--json']);
  expect(run).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(run.stderr.trimEnd()).not.toContain('\n');
});
