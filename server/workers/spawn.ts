import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { PACKAGE_ROOT } from '@/server/package-root';

const RUNNING_FROM_SOURCE = import.meta.url.endsWith('.ts');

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
  if (!RUNNING_FROM_SOURCE) {
    return new Worker(path.join(PACKAGE_ROOT, 'dist', `${path.basename(name)}.worker.js`), options);
  }
  const source = path.join(PACKAGE_ROOT, 'server', `${name}.worker.ts`);
  return new Worker(loaderFor(source), { execArgv: [], ...options, eval: true });
}
