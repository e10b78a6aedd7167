import { createReadStream } from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT } from '@/server/package-root';
import type { Context } from '../context';
import { NotFoundError } from '../errors';
import type { JobState } from '../lab/port';
import type { UeReport } from '../schemas/capture-report';
import { SAMPLE_CAPTURE, type CaptureSettings } from '../schemas/captures';
import type { CaptureJob } from './port';
import {
  deleteStored,
  findStored,
  findUeReports,
  keepCapture,
  listStored,
  type CaptureListing,
  type StoredCapture,
} from './store';

const NO_SUCH_CAPTURE = 'There is no such capture. It may have been removed, or have made way for newer ones.';

export type CaptureState = JobState | { readonly state: 'done'; readonly capture: StoredCapture };

export interface CaptureList {
  readonly underWay: { readonly id: string; readonly name: string; readonly job: JobState }[];
  readonly stored: CaptureListing[];
}

export function startCapture(
  { captures, db, actor }: Context,
  name: string,
  settings: CaptureSettings,
  bytes: AsyncIterable<Uint8Array>,
): Promise<CaptureJob> {
  return captures.start({
    name,
    settings,
    bytes,
    keep: (id, report) => keepCapture(db, actor, { id, name, settings }, report),
  });
}

export async function startSample(context: Context, settings: CaptureSettings): Promise<{ id: string }> {
  // Lazily, so that a refusal leaves no file open.
  async function* bytes(): AsyncIterable<Uint8Array> {
    yield* createReadStream(path.join(PACKAGE_ROOT, 'examples', 'captures', SAMPLE_CAPTURE));
  }
  const { id } = await startCapture(context, SAMPLE_CAPTURE, settings, bytes());
  return { id };
}

export async function getCapture({ captures, db }: Context, id: string): Promise<CaptureState> {
  // The job first: it is forgotten only after its result is stored, so a capture cannot slip between the two looks.
  const job = captures.stateOf(id);
  const capture = await findStored(db, id);
  if (capture) return { state: 'done', capture };
  if (!job) throw new NotFoundError(NO_SUCH_CAPTURE);
  return job;
}

export async function getCapturedUe({ db }: Context, id: string, place: number): Promise<UeReport> {
  const [ue] = await findUeReports(db, id, place);
  if (!ue) throw new NotFoundError(NO_SUCH_CAPTURE);
  return ue;
}

export async function listCaptures({ captures, db }: Context): Promise<CaptureList> {
  const jobs = captures.underWay().flatMap(({ id, name }) => {
    const job = captures.stateOf(id);
    return job ? [{ id, name, job }] : [];
  });
  const stored = await listStored(db);
  return { underWay: jobs.filter((job) => !stored.some(({ id }) => id === job.id)), stored };
}

/** One that has ended stays as it is. */
export function cancelCapture(context: Context, id: string): Promise<CaptureState> {
  context.captures.cancel(id);
  return getCapture(context, id);
}

export async function removeCapture({ db, actor, pulses }: Context, id: string): Promise<void> {
  if (!(await deleteStored(db, actor, id))) throw new NotFoundError(NO_SUCH_CAPTURE);
  pulses.touch('captures');
}
