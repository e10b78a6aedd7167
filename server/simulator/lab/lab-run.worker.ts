import { parentPort, workerData } from 'node:worker_threads';
import type { RunInputs, RunOutcome } from '@/server/services/schemas/lab';
import { playRun } from './run';

export type WorkerMessage = { readonly progress: number } | { readonly outcome: RunOutcome };

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

post({ outcome: playRun(workerData as RunInputs, (progress) => post({ progress })) });
