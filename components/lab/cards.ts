import { AGGREGATION_CARD } from '@/server/services/schemas/aggregation';
import { FALLBACK_CARD } from '@/server/services/schemas/fallback-story';
import { STORY_CARDS } from '@/server/services/schemas/lab';
import { LEARNING_CARD } from '@/server/services/schemas/learning-story';

/** Every story of the Lab, by the last part of its address. */
export const CARDS = {
  ...STORY_CARDS,
  aggregation: AGGREGATION_CARD,
  learning: LEARNING_CARD,
  fallback: FALLBACK_CARD,
};
