import { InputError } from '@/lib/input-error';
import type { CaptureReport } from '@/server/services/schemas/capture-report';
import type { CaptureSettings } from '@/server/services/schemas/captures';
import { serveJob } from '@/server/simulator/jobs/in-thread';
import { sourceOf } from '../files/source';
import { learnCapture } from '../learning/learn-capture';

export interface CaptureTask {
  readonly fd: number;
  readonly settings: CaptureSettings;
}

/** An error would lose its class on the way out of the thread. */
export type CaptureOutcome = { readonly report: CaptureReport } | { readonly fault: string };

await serveJob(async ({ fd, settings }: CaptureTask, onProgress): Promise<CaptureOutcome> => {
  try {
    return { report: await learnCapture(await sourceOf(fd), settings, onProgress) };
  } catch (error) {
    if (error instanceof InputError) return { fault: error.message };
    throw error;
  }
});
