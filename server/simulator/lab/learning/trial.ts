import {
  classify,
  expire,
  filterInWords,
  learn,
  type LearningSettings,
  type LearningStep,
  stepInWords,
  type Templates,
  touch,
} from '@/server/filters';
import {
  APP_BEARERS,
  countFates,
  DEFAULT_BEARER,
  type FilterChange,
  type LearningScore,
  type LearningSide,
  type Reply,
} from '@/server/services/schemas/learning-story';
import type { Sending } from './traffic';

const LEARNING_BEARERS: readonly number[] = Object.values(APP_BEARERS).filter((bearer) => bearer !== DEFAULT_BEARER);

interface Change extends FilterChange {
  /** Absent where a filter expired. */
  readonly step?: LearningStep;
}

export interface Trial extends LearningSide {
  readonly changes: readonly Change[];
  readonly score: LearningScore;
}

/** Puts the traffic through the gateway's templates. Without settings, no bearer learns. */
export function tryLearning(traffic: readonly Sending[], settings?: LearningSettings): Trial {
  let templates: Templates = [];
  const replies: Reply[] = [];
  const changes: Change[] = [];
  for (const { ms, app, direction, packet } of traffic) {
    for (const bearer of LEARNING_BEARERS) {
      const filters: Templates = settings ? expire(templates, bearer, settings, ms) : templates;
      for (const { components } of templates.filter((filter) => !filters.includes(filter)))
        changes.push({ ms, filters, words: `Forgot ${filterInWords(components)}.` });
      templates = filters;
    }
    if (direction === 'downlink') {
      const filter = classify(templates, packet, direction);
      if (filter) templates = touch(templates, filter, ms);
      replies.push({ ms, app, bearer: filter?.bearer ?? DEFAULT_BEARER });
    } else if (settings && LEARNING_BEARERS.includes(APP_BEARERS[app])) {
      const { templates: filters, step } = learn(templates, APP_BEARERS[app], packet, settings, ms);
      if (step.kind === 'added' || step.kind === 'merged')
        changes.push({ ms, filters, step, words: stepInWords(step) });
      templates = filters;
    }
  }
  const merges = changes.filter(({ step }) => step?.kind === 'merged').length;
  const score = { slots: settings?.slots ?? null, ...countFates(replies), merges, changes: changes.length };
  return { replies, changes, score };
}
