import type { StoredSample, WhatIfPlan } from '@/server/services/lab/port';
import { askParent, serveJob } from '../jobs/in-thread';
import { playWhatIf } from './play';

await serveJob((plan: WhatIfPlan, onProgress) =>
  playWhatIf(plan, { onProgress, read: async (cell) => JSON.parse(await askParent(cell)) as StoredSample[] }),
);
