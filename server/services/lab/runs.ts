import type { Context } from '../context';
import { NotFoundError } from '../errors';
import type { JobState } from './port';
import { getPolicy } from '../policies/versions';
import {
  isStoryId,
  STORY_SEED,
  type Contender,
  type PolicyChoice,
  type RunInputs,
  type RunRequest,
  type StoryId,
} from '../schemas/lab';
import { requirePlayable, runIdOf } from './inputs';
import { keepRun, markUsed, openRun, type StoredRun } from './store';

export type RunState = JobState | { readonly state: 'done'; readonly run: StoredRun };

async function resolveChoice(context: Context, choice: PolicyChoice, own: Contender): Promise<Contender> {
  if (choice.from === 'story') return own;
  if (choice.from === 'draft') return { label: `Draft of ${choice.name}`, policy: choice.policy };
  const { name, version, policy } = await getPolicy(context, choice.name, choice.version);
  return { label: `${name} v${version}`, policy };
}

export async function startRun(context: Context, { story, seed, sides }: RunRequest): Promise<{ id: string }> {
  const { db, lab, actor } = context;
  const own = lab.sidesOf(story);
  const inputs: RunInputs = {
    story,
    seed,
    sides: await Promise.all([resolveChoice(context, sides[0], own[0]), resolveChoice(context, sides[1], own[1])]),
  };
  inputs.sides.forEach(requirePlayable);

  const id = runIdOf(lab.edition, inputs);
  if (!(await markUsed(db, id))) lab.submit(id, inputs, (outcome) => keepRun(db, id, inputs, outcome, actor));
  return { id };
}

/** `id` is a run's, or a shipped story's name. */
export async function getRun(context: Context, id: string): Promise<RunState> {
  const state = isStoryId(id) ? await openStory(context, id) : await findRun(context, id);
  if (!state) throw new NotFoundError('There is no such run. It may have made way for newer ones.');
  return state;
}

async function findRun({ db, lab }: Context, id: string): Promise<RunState | undefined> {
  // The job first: it is forgotten only after its run is stored, so a run cannot slip between the two looks.
  const job = lab.stateOf(id);
  const run = await openRun(db, id);
  return run ? { state: 'done', run } : job;
}

/** Played the first time that anybody opens it. */
async function openStory(context: Context, story: StoryId): Promise<RunState | undefined> {
  const { db, lab } = context;
  const inputs = { story, seed: STORY_SEED, sides: lab.sidesOf(story) };
  const id = runIdOf(lab.edition, inputs);
  const found = await findRun(context, id);
  if (found && found.state !== 'cancelled' && found.state !== 'failed') return found;
  lab.submit(id, inputs, (outcome) => keepRun(db, id, inputs, outcome));
  // A failure is shown once, and the next look finds the new attempt.
  return found?.state === 'failed' ? found : lab.stateOf(id);
}
