import type { Narration, Pair } from './lab';

export const FALLBACK_CARD = {
  title: 'Somewhere else to go',
  question: 'A 5G cell has promised all it can. Must the next caller be turned away, or is there another way in?',
  labels: ['Without fallback', 'With fallback'] as Pair<string>,
};

export const STORY_CELLS = ['station', 'neighbour', 'wifi'] as const;
export type StoryCell = (typeof STORY_CELLS)[number];

/** In a cell, a call has its rate guaranteed. */
export type Landing = StoryCell | 'bestEffort' | 'refused';

export interface Call {
  readonly ms: number;
  /** The cell that its caller asked. */
  readonly from: StoryCell;
  readonly landing: Landing;
}

export interface FallbackScore {
  readonly guaranteed: number;
  readonly bestEffort: number;
  readonly refused: number;
  readonly moved: number;
  /** The neighbour's own callers who got no guarantee. */
  readonly crowdedOut: number;
}

function isGuaranteed({ landing }: Call): boolean {
  return landing !== 'bestEffort' && landing !== 'refused';
}

function wasMoved(call: Call): boolean {
  return isGuaranteed(call) && call.landing !== call.from;
}

export function wasCrowdedOut(call: Call): boolean {
  return call.from === 'neighbour' && !isGuaranteed(call);
}

export function scoreOf(calls: readonly Call[]): FallbackScore {
  return {
    guaranteed: calls.filter(isGuaranteed).length,
    bestEffort: calls.filter(({ landing }) => landing === 'bestEffort').length,
    refused: calls.filter(({ landing }) => landing === 'refused').length,
    moved: calls.filter(wasMoved).length,
    crowdedOut: calls.filter(wasCrowdedOut).length,
  };
}

export interface FallbackStory extends Omit<Narration, 'keySecond'> {
  readonly seed: number;
  readonly seconds: number;
  readonly frameSeconds: number;
  /** How many calls each cell's GBR budget holds. */
  readonly room: Readonly<Record<StoryCell, number>>;
  /** The same callers, in the same order. */
  readonly sides: Pair<readonly Call[]>;
  /** With no list, and then with one more step of the shipped list each time. */
  readonly scores: readonly (FallbackScore & { readonly list: string })[];
}
