import { LTE_POLICY } from '@/server/engine';
import {
  mapPair,
  STORY_CARDS,
  type Contender,
  type Pair,
  type RunInputs,
  type RunOutcome,
  type StoryId,
} from '@/server/services/schemas/lab';
import { perform } from './perform';
import { INCIDENT } from './stories/incident';
import { RADIO } from './stories/radio';
import { STADIUM } from './stories/stadium';
import type { Story } from './story';

export const STORIES: Readonly<Record<StoryId, Story>> = { stadium: STADIUM, incident: INCIDENT, radio: RADIO };

export function sidesOf(story: StoryId): Pair<Contender> {
  return mapPair(STORIES[story].changes, (changes, side) => ({
    label: STORY_CARDS[story].labels[side],
    policy: { ...LTE_POLICY, ...changes },
  }));
}

/** Writes the script once and has each policy perform it. `onProgress` hears a share from 0 to 1. */
export function playRun({ story, seed, sides }: RunInputs, onProgress?: (progress: number) => void): RunOutcome {
  const script = STORIES[story].write(seed);
  const { seconds, frameSeconds, people } = script;
  const outcomes = mapPair(sides, ({ policy }, side) =>
    perform(script, policy, { onFrame: (second) => onProgress?.((side + second / seconds) / 2) }),
  );
  const { captions, ...narration } = STORIES[story].narrate(script, outcomes);
  return {
    ...narration,
    captions: captions.toSorted((a, b) => a.second - b.second),
    seconds,
    frameSeconds,
    featured: people.flatMap(({ featured }) => featured ?? []),
    sides: outcomes,
  };
}
