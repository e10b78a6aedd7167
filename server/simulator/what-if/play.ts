import type { StoredSample, SurveyedCell, WhatIfPlan } from '@/server/services/lab/port';
import type { WhatIfOutcome } from '@/server/services/schemas/what-if';
import { Study } from './study';

/** In the steps of `effortOf`. Beyond it, a share of the congestion is modelled and the counts are scaled up. */
const MOST_EFFORT = 30_000;
/** The part of the progress that measuring takes. */
const MEASURING = 0.5;

export interface PlayOptions {
  /** A cell's samples in order of time, at least one. */
  readonly read: (cell: string) => Promise<readonly StoredSample[]>;
  readonly onProgress?: (share: number) => void;
  readonly mostEffort?: number;
}

/** Holds two cells' samples at a time: the next is fetched while one is worked on. */
async function* withSamples(
  cells: readonly SurveyedCell[],
  read: PlayOptions['read'],
): AsyncGenerator<[SurveyedCell, readonly StoredSample[]]> {
  let coming: ReturnType<typeof read> | undefined;
  for (const [index, cell] of cells.entries()) {
    const samples = await (coming ?? read(cell.cell));
    const next = cells[index + 1];
    coming = next && read(next.cell);
    yield [cell, samples];
  }
}

export async function playWhatIf({ inputs, cells }: WhatIfPlan, options: PlayOptions): Promise<WhatIfOutcome> {
  const { read, onProgress, mostEffort = MOST_EFFORT } = options;
  const study = new Study(inputs);
  let measured = 0;
  for await (const [cell, samples] of withSamples(cells, read)) {
    study.measure(cell, samples);
    onProgress?.((MEASURING * ++measured) / cells.length);
  }

  let spent = 0;
  const congested = cells.filter((cell) => study.isCongested(cell));
  for await (const [cell, samples] of withSamples(congested, read)) {
    study.model(cell, samples, mostEffort / study.effort, (effort) => {
      spent += effort;
      onProgress?.(MEASURING + (1 - MEASURING) * Math.min(1, spent / study.effort));
    });
  }
  return study.conclude();
}
