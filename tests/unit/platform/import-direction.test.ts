import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '@/server/package-root';

// The project's own configuration, less the rules that need these imaginary files to exist.
const eslint = new ESLint({
  cwd: PACKAGE_ROOT,
  overrideConfig: typescript.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => /^(headroom\/|no-restricted-)/.test(ruleId),
});

async function faults(filePath: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ message }) => message);
}

test.each([
  ['server/api/a.ts', "import '@/server/cli/output';", 'up the layers'],
  ['server/services/a.ts', "import { a } from '../simulator';", 'up the layers'],
  ['server/services/deep/a.ts', "export * from '../../api/a';", 'up the layers'],
  ['server/runtime/a.ts', "import type { A } from '@/server/services/a';", 'up the layers'],
  ['server/db/a.ts', "await import('@/server/runtime');", 'up the layers'],
  ['server/files/a.ts', "export { a } from '@/server/db/open';", 'up the layers'],
  ['server/cli/a.ts', "import '@/components/a';", 'up the layers'],
  ['server/engine/a.ts', "import '../db/open';", 'The engine imports only'],
  ['server/engine/a.ts', "import 'node:fs';", 'The engine imports only'],
  ['server/engine/a.ts', "import 'pg';", 'The engine imports only'],
  ['server/engine/a.ts', 'Date.now();', 'pure'],
  ['server/engine/a.ts', 'new Date();', 'pure'],
  ['server/engine/a.ts', 'Math.random();', 'pure'],
  ['server/engine/a.ts', 'performance.now();', 'pure'],
  ['lib/a.ts', "import type { A } from '@/server/engine';", 'imports from neither'],
  ['lib/a.ts', "type A = import('../server/engine').A;", 'imports from neither'],
  ['app/page.tsx', "import { a } from '@/server/engine';", 'only types'],
  ['components/a.tsx', "import { type A } from '../server/api/a';", 'only types'],
  ['server/services/schemas/a.ts', "import { a } from '@/server/db/open';", 'run in the browser'],
  ['server/services/schemas/a.ts', "import 'node:crypto';", 'run in the browser'],
])('%s may not say: %s', async (file, code, reason) => {
  expect(await faults(file, code)).toEqual([expect.stringContaining(reason)]);
});

test.each([
  ['server/cli/a.ts', "import '@/server/api/a'; import '../simulator'; import 'node:fs';"],
  ['server/simulator/a.ts', "import '@/server/measurements/a'; import '@/server/services/a';"],
  ['server/runtime/a.ts', "import '../db/open'; import '../engine'; import '../package-root'; Date.now();"],
  ['server/engine/rules/a.ts', "import 'zod'; import '@/lib/units'; import '../state/model'; new Date(0);"],
  ['app/page.tsx', "import type { A } from '@/server/api/a'; import { b } from '@/server/engine/schemas/policy';"],
  ['server/services/schemas/a.ts', "import '@/server/engine/schemas/cell'; import type { A } from '@/server/engine';"],
])('%s may say: %s', async (file, code) => {
  expect(await faults(file, code)).toEqual([]);
});
