import { RuleTester } from 'oxlint/plugins-dev';
import { describe, it } from 'vitest';
import { importDirection } from '@/scripts/lint/import-direction.js';
import { pure } from '@/scripts/lint/pure.js';
import { PACKAGE_ROOT } from '@/server/package-root';

const FORBIDDEN = [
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
  ['lib/a.ts', "import type { A } from '@/server/engine';", 'imports from neither'],
  ['lib/a.ts', "type A = import('../server/engine').A;", 'imports from neither'],
  ['app/page.tsx', "import { a } from '@/server/engine';", 'only types'],
  ['components/a.tsx', "import { type A } from '../server/api/a';", 'only types'],
  ['server/services/schemas/a.ts', "import { a } from '@/server/db/open';", 'run in the browser'],
  ['server/services/schemas/a.ts', "import 'node:crypto';", 'run in the browser'],
];

const ALLOWED = [
  ['server/cli/a.ts', "import '@/server/api/a'; import '../simulator'; import 'node:fs';"],
  ['server/simulator/a.ts', "import '@/server/measurements/a'; import '@/server/services/a';"],
  ['server/runtime/a.ts', "import '../db/open'; import '../engine'; import '../package-root'; Date.now();"],
  ['server/engine/rules/a.ts', "import 'zod'; import '@/lib/units'; import '../state/model'; new Date(0);"],
  ['app/page.tsx', "import type { A } from '@/server/api/a'; import { b } from '@/server/engine/schemas/policy';"],
  ['server/services/schemas/a.ts', "import '@/server/engine/schemas/cell'; import type { A } from '@/server/engine';"],
];

RuleTester.describe = describe;
RuleTester.it = it;
const tester = new RuleTester();
const sample = (file: string, code: string) => ({
  name: `${file}: ${code}`,
  filename: `${PACKAGE_ROOT}/${file}`,
  code,
});

tester.run('import-direction', importDirection, {
  valid: ALLOWED.map(([file, code]) => sample(file, code)),
  invalid: FORBIDDEN.map(([file, code, why]) => ({ ...sample(file, code), errors: [{ message: new RegExp(why) }] })),
});

tester.run('pure', pure, {
  valid: ['new Date(0)', 'Date.parse(text)', 'Math.max(1, 2)', 'clock.now()'],
  invalid: ['Date.now()', 'new Date()', 'Date()', 'Math.random()', 'performance.now()', 'setTimeout(later)'].map(
    (code) => ({ code, errors: 1 }),
  ),
});
