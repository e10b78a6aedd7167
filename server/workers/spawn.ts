import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { PACKAGE_ROOT } from '@/server/package-root';

/** As in `npm run dev`. Tests use the bundles, which load several times faster. */
const UNDER_TSX = process.execArgv.some((argument) => /(^|[\\/=])tsx([\\/]|$)/.test(argument));

/** A thread does not inherit its parent's way of loading TypeScript, so it sets up its own. */
function loaderFor(file: string): string {
  const tsx = import.meta.resolve('tsx/esm/api');
  return `import(${JSON.stringify(tsx)}).then(({ register }) => {
    register({ tsconfig: ${JSON.stringify(path.join(PACKAGE_ROOT, 'tsconfig.json'))} });
    return import(${JSON.stringify(pathToFileURL(file).href)});
  });`;
}

/** `spawnWorker('measurements/import')` starts server/measurements/import.worker.ts, or its bundle in dist/. */
export function spawnWorker(name: string, options: WorkerOptions = {}): Worker {
  if (!UNDER_TSX) {
    return new Worker(path.join(PACKAGE_ROOT, 'dist', `${path.basename(name)}.worker.js`), options);
  }
  const source = path.join(PACKAGE_ROOT, 'server', `${name}.worker.ts`);
  return new Worker(loaderFor(source), { execArgv: [], ...options, eval: true });
}
