// Runs every check, a few at a time. Each one's output is shown in one piece, and only if it fails.
import { availableParallelism } from 'node:os';
import { stripVTControlCharacters } from 'node:util';
import { buildOrExit } from './build/index.js';
import { capture } from './process.js';

/** Longest first, so that the last ones fill the gaps. */
const CHECKS = [
  { title: 'Browser tests', script: 'test:browser' },
  { title: 'Unit tests', script: 'test:unit' },
  { title: 'Postgres tests', script: 'test:postgres' },
  { title: 'Lint', script: 'lint:code' },
  { title: 'Type check', script: 'typecheck' },
  { title: 'Formatting', script: 'lint:format' },
];
const LANES = Math.max(2, Math.floor(availableParallelism() / 2));

function secondsSince(start) {
  return `${Math.round((performance.now() - start) / 1000)} s`;
}

/** The totals that Vitest or Playwright printed, such as "41 passed, 1 skipped". */
function totalsIn(output) {
  const lines =
    stripVTControlCharacters(output).match(/^ +(Tests .*|\d+ (passed|failed|skipped|did not run).*)$/gm) ?? [];
  return lines.flatMap((line) => line.match(/\d+ (passed|failed|skipped|did not run)/g) ?? []).join(', ');
}

async function run({ title, script }) {
  const start = performance.now();
  console.error(`${title}...`);
  const { ok, output } = await capture('npm', ['run', '--silent', script], { NODE_ENV: 'test' });
  if (!ok) console.log(`\n----- ${title} failed (npm run ${script}) -----\n${output}`);
  const columns = [ok ? 'passed' : 'FAILED', title.padEnd(14), secondsSince(start).padStart(5), totalsIn(output)];
  return { ok, line: columns.join('  ').trimEnd() };
}

const start = performance.now();
await buildOrExit(['tools', 'client', 'server']);

const waiting = [...CHECKS];
const results = [];
await Promise.all(
  Array.from({ length: LANES }, async () => {
    for (let check; (check = waiting.shift());) results[CHECKS.indexOf(check)] = await run(check);
  }),
);

const failures = results.filter(({ ok }) => !ok).length;
const verdict = failures ? `${failures} of ${CHECKS.length} checks failed` : `All ${CHECKS.length} checks passed`;
console.log(['', ...results.map(({ line }) => line), '', `${verdict} in ${secondsSince(start)}.`].join('\n'));
process.exitCode = failures ? 1 : 0;
