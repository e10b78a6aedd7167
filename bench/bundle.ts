import fs from 'node:fs/promises';
import path from 'node:path';
import { PACKAGE_ROOT } from '@/server/package-root';

const FOLDER = path.join(PACKAGE_ROOT, '.cache', 'bench');
const PROGRAMS = ['run', 'engine/write', 'engine/play', 'diameter/client', 'diameter/responder'] as const;

export function programPath(name: (typeof PROGRAMS)[number]): string {
  return path.join(FOLDER, `${name}.js`);
}

/** Bundled as the server is. Run from source, each closure would pay for a wrapper that the product does not have. */
export async function bundlePrograms(): Promise<void> {
  const { build } = await import('esbuild');
  await fs.rm(FOLDER, { recursive: true, force: true });
  await build({
    absWorkingDir: PACKAGE_ROOT,
    entryPoints: PROGRAMS.map((name) => `bench/${name}.ts`),
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20',
  });
}
