import { z } from 'zod';
import { policySchema, type Policy } from '@/server/engine/schemas/policy';
import { nameSchema } from '@/server/engine/schemas/primitives';
import { versionSchema } from './policies';

/** The left side, then the right. */
export type Pair<Item> = [Item, Item];

export function mapPair<Item, Mapped>(pair: Pair<Item>, map: (item: Item, side: 0 | 1) => Mapped): Pair<Mapped> {
  return [map(pair[0], 0), map(pair[1], 1)];
}

export const STORY_IDS = ['stadium', 'incident', 'radio'] as const;
export type StoryId = (typeof STORY_IDS)[number];

export interface StoryCard {
  readonly title: string;
  readonly question: string;
  /** What the story's own two policies are called. */
  readonly labels: Pair<string>;
  /** What runs out, and so what the pictures show: the cell's capacity, its GBR budget, or one radio's bearers. */
  readonly scarce: 'capacity' | 'budget' | 'bearers';
}

export const STORY_CARDS: Readonly<Record<StoryId, StoryCard>> = {
  stadium: {
    title: 'A stadium fills',
    question:
      'A crowd wants more than its cell can carry. Does everyone sit in an overloaded cell, or do some give way?',
    labels: ['No congestion control', 'The shipped policy'],
    scarce: 'capacity',
  },
  incident: {
    title: 'A major incident',
    question: 'Everyone is on the phone when the responders arrive. Do their radios and cameras get through?',
    labels: ['Without pre-emption', 'With pre-emption'],
    scarce: 'budget',
  },
  radio: {
    title: 'An emergency call from a busy radio',
    question: 'A radio is using every bearer it has for live voice and video. What happens to its emergency button?',
    labels: ['Without priority sharing', 'With priority sharing'],
    scarce: 'bearers',
  },
};

export const STORY_SEED = 1;
export const MAX_SEED = 999_999;

export const ownPolicySchema = z.discriminatedUnion('from', [
  /** Without a version, the active one. */
  z.object({ from: z.literal('stored'), name: nameSchema, version: versionSchema.optional() }),
  z.object({ from: z.literal('draft'), name: nameSchema, policy: policySchema }),
]);
export type OwnPolicy = z.output<typeof ownPolicySchema>;

export const policyChoiceSchema = z.discriminatedUnion('from', [
  z.object({ from: z.literal('story') }),
  ...ownPolicySchema.options,
]);
export type PolicyChoice = z.output<typeof policyChoiceSchema>;

export const runRequestSchema = z.object({
  story: z.enum(STORY_IDS),
  seed: z.int().min(0).max(MAX_SEED).default(STORY_SEED),
  sides: z.tuple([policyChoiceSchema, policyChoiceSchema]),
});
export type RunRequest = z.output<typeof runRequestSchema>;

export function isStoryId(id: string): id is StoryId {
  return STORY_IDS.some((story) => story === id);
}

// Inputs and outcomes are stored as they are and read back by later releases: add to these shapes, never change them.

export interface Contender {
  readonly label: string;
  readonly policy: Policy;
}

export interface RunInputs {
  readonly story: StoryId;
  readonly seed: number;
  readonly sides: Pair<Contender>;
}

/** How a person is faring, as one letter of a frame. Of several services, the worst off counts. */
export const FATES = { idle: '.', served: 's', slowed: 't', dropped: 'd', refused: 'r' } as const;
export type Fate = keyof typeof FATES;

export interface RadioFlow {
  readonly service: string;
  /** Its own level, as asked for. */
  readonly arp: number;
  readonly emergency: boolean;
}

export interface RadioBearer {
  readonly id: number;
  readonly qci: number;
  readonly um: boolean;
  /** The effective level. */
  readonly arp: number;
  readonly flows: readonly RadioFlow[];
}

export interface RadioFrame {
  readonly bearers: readonly RadioBearer[];
  /** What it wants and does not have. */
  readonly lost: readonly (RadioFlow & { readonly fate: 'dropped' | 'refused'; readonly why: string })[];
}

export interface Frame {
  /** Carried traffic against capacity, and guaranteed rates against their budget, each in the fuller direction. */
  readonly loadPct: number;
  readonly budgetPct: number;
  readonly level: number;
  /** One of `FATES` for each person: the crowd, then those who are featured. */
  readonly people: string;
  readonly radio?: RadioFrame;
}

export const HARMS = ['slowed', 'dropped', 'barred', 'refused'] as const;
export type Harm = (typeof HARMS)[number];

/** Each use of a service counts at most once under each harm, however often it is tried again. */
export type ServiceCost = { readonly service: string; asked: number } & Record<Harm, number>;

export interface Score {
  readonly criticalCalls: number;
  readonly criticalServed: number;
  readonly voiceCalls: number;
  readonly voiceLost: number;
  readonly subscribers: number;
  readonly subscribersAffected: number;
  readonly overloadSeconds: number;
  readonly subscribersInOverload: number;
  readonly peakLoadPct: number;
  readonly costs: readonly ServiceCost[];
}

export interface SideOutcome {
  /** One every `frameSeconds`, from second 0 to the end. */
  readonly frames: readonly Frame[];
  readonly score: Score;
}

export interface Caption {
  readonly second: number;
  readonly title: string;
  readonly text: string;
  /** The same as a sentence for each side, where they differ. */
  readonly sides?: Pair<string>;
}

export interface Narration {
  readonly captions: readonly Caption[];
  readonly verdict: string;
  /** The moment that a still picture should show. */
  readonly keySecond: number;
}

export type FeaturedRole = 'responder' | 'caller';

export interface RunOutcome extends Narration {
  readonly seconds: number;
  readonly frameSeconds: number;
  /** The people with critical calls, who are drawn apart from the crowd. */
  readonly featured: readonly FeaturedRole[];
  readonly sides: Pair<SideOutcome>;
}

/** To a tenth, but never 0 for a time that was not. */
export function formatMinutes(seconds: number): string {
  return seconds === 0 ? '0' : Math.max(0.1, seconds / 60).toFixed(1);
}
