import { parentPort, workerData } from 'node:worker_threads';
import { PACKAGE_ROOT } from '@/server/package-root';

parentPort?.postMessage({ echo: workerData as unknown, root: PACKAGE_ROOT });
