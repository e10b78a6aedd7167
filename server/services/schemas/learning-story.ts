import { formatPct } from '@/lib/units';
import type { Filter } from '@/server/filters';
import type { Narration, Pair } from './lab';

export const LEARNING_CARD = {
  title: 'Replies that find their way',
  question: 'A phone knows which bearer each app should use. Can the network learn that from what the phone sends?',
  labels: ['Without learning', 'With learning'] as Pair<string>,
};

/** The bearer on which the phone sends each app's packets. */
export const APP_BEARERS = { call: 6, work: 7, browsing: 5 } as const;
export const DEFAULT_BEARER = APP_BEARERS.browsing;
export type App = keyof typeof APP_BEARERS;

/** A downlink packet, and the bearer that it was given. */
export interface Reply {
  readonly ms: number;
  readonly app: App;
  readonly bearer: number;
}

/** A missed reply should have had a dedicated bearer; a stray one should not. */
export type ReplyFate = 'right' | 'missed' | 'stray' | 'ordinary';

export function fateOf({ app, bearer }: Reply): ReplyFate {
  if (APP_BEARERS[app] === DEFAULT_BEARER) return bearer === DEFAULT_BEARER ? 'ordinary' : 'stray';
  return bearer === APP_BEARERS[app] ? 'right' : 'missed';
}

export function countFates(replies: readonly Reply[]): Record<ReplyFate, number> {
  const counts = { right: 0, missed: 0, stray: 0, ordinary: 0 };
  for (const reply of replies) counts[fateOf(reply)] += 1;
  return counts;
}

/** The session's filters after one change to them. */
export interface FilterChange {
  readonly ms: number;
  readonly words: string;
  readonly filters: readonly Filter[];
}

export interface LearningSide {
  readonly replies: readonly Reply[];
  readonly changes: readonly FilterChange[];
}

export interface LearningScore extends Record<ReplyFate, number> {
  /** Null without learning. */
  readonly slots: number | null;
  readonly merges: number;
  readonly changes: number;
}

export interface LearningStory extends Omit<Narration, 'keySecond'> {
  readonly seed: number;
  readonly seconds: number;
  readonly frameSeconds: number;
  readonly slots: number;
  readonly sides: Pair<LearningSide>;
  /** Without learning, then with each of several numbers of slots. */
  readonly scores: readonly LearningScore[];
}

export function shareOf(part: number, rest: number): string {
  return formatPct(part === 0 ? 0 : (100 * part) / (part + rest));
}
