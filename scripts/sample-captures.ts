import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { PACKAGE_ROOT } from '@/server/package-root';
import { SAMPLE_CAPTURES } from '@/tests/support/sample-captures';

for (const [name, make] of Object.entries(SAMPLE_CAPTURES)) {
  await writeFile(path.join(PACKAGE_ROOT, 'examples', 'captures', name), make());
}
