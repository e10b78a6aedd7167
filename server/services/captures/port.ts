import type { Jobs } from '../lab/port';
import type { CaptureReport } from '../schemas/capture-report';
import type { CaptureSettings } from '../schemas/captures';

export interface CaptureRequest {
  readonly name: string;
  readonly settings: CaptureSettings;
  readonly bytes: AsyncIterable<Uint8Array>;
  readonly keep: (id: string, report: CaptureReport) => Promise<void>;
}

export interface CaptureJob {
  readonly id: string;
  readonly name: string;
  /** It never rejects. It gives the file's fault, if that is what ended it. */
  readonly ended: Promise<string | undefined>;
}

/** Captures that are read one at a time, each in a thread of its own. Nothing of the file outlasts its job. */
export interface CaptureJobs extends Jobs {
  /** Resolves once all the bytes have come. */
  start(request: CaptureRequest): Promise<CaptureJob>;
  underWay(): CaptureJob[];
  stop(): Promise<void>;
}
