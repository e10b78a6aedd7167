import { InputError } from '@/lib/input-error';
import { hasCapacity } from '@/server/engine';
import type { Context } from '../../context';
import { NotFoundError } from '../../errors';
import { capacityOf, type JobState, type SurveyedCell } from '../port';
import { getPolicy } from '../../policies/versions';
import { policyLabel, type Period, type WhatIfInputs, type WhatIfRequest } from '../../schemas/what-if';
import { requirePlayable, runIdOf } from '../inputs';
import { fileNames, PeriodSamples, type CellSurvey } from './samples';
import { keepWhatIf, markUsed, NO_SUCH_RUN, openWhatIf, type StoredWhatIf } from './store';

export type WhatIfState = JobState | { readonly state: 'done'; readonly run: StoredWhatIf };

async function fileNameOf({ db }: Context, period: Period): Promise<string | undefined> {
  if (period.kind !== 'import') return undefined;
  const name = (await fileNames(db)).get(period.importId);
  if (name === undefined) throw new InputError('That file has no samples stored. It may have been removed.');
  return name;
}

async function resolveInputs(
  context: Context,
  { policy: choice, cells, ...rest }: WhatIfRequest,
): Promise<WhatIfInputs> {
  const { policy, version } =
    choice.from === 'draft' ? { ...choice, version: null } : await getPolicy(context, choice.name, choice.version);
  const chosen = cells && [...new Set(cells)].sort();
  const fileName = await fileNameOf(context, rest.period);
  return { ...rest, fileName, cells: chosen, policyName: choice.name, policyVersion: version, policy };
}

function withCapacities({ runtime }: Context, survey: readonly CellSurvey[]): Promise<SurveyedCell[]> {
  return runtime.read((network) =>
    survey.map(({ cell }) => {
      const config = network.cells.get(cell)?.config;
      return { cell, capacity: config && hasCapacity(config) ? capacityOf(config) : undefined };
    }),
  );
}

/** Finds the stored run instead, if the inputs, the samples and the capacities are all as they were. */
export async function startWhatIf(context: Context, request: WhatIfRequest): Promise<{ id: string }> {
  const { db, lab, actor } = context;
  const inputs = await resolveInputs(context, request);
  requirePlayable({ label: policyLabel(inputs), policy: inputs.policy });
  const samples = await PeriodSamples.open(db, inputs.period);
  const survey = await samples.survey(inputs.cells);
  const plan = { inputs, cells: await withCapacities(context, survey) };

  const id = runIdOf(lab.whatIfs.edition, plan, survey);
  if (await markUsed(db, id)) return { id };
  lab.whatIfs.submit(id, {
    plan,
    read: (cell) => samples.read(cell),
    keep: (outcome) => keepWhatIf(db, id, inputs, outcome, actor),
  });
  return { id };
}

export async function getWhatIf({ db, lab }: Context, id: string): Promise<WhatIfState> {
  // The job first: it is forgotten only after its run is stored.
  const job = lab.whatIfs.stateOf(id);
  const run = await openWhatIf(db, id);
  if (run) return { state: 'done', run };
  if (!job) throw new NotFoundError(NO_SUCH_RUN);
  return job;
}
