import type { Packet } from './packet';
import { mismatch, type Pattern, patternOf } from './pattern';
import type { Direction, Filter, Templates } from './schemas/filter';
import type { Trial } from './schemas/trial';

/** The first filter that matches. Undefined means the default bearer. */
export type Classifier = (packet: Packet, direction: Direction) => Filter | undefined;

export function appliesTo(filter: Filter, direction: Direction): boolean {
  return filter.direction === direction || filter.direction === 'both';
}

const classifiers = new WeakMap<Templates, Classifier>();

/** Templates never change, so each is compiled once however often this is called. */
export function compile(templates: Templates): Classifier {
  const known = classifiers.get(templates);
  if (known) return known;
  const tableFor = (direction: Direction): { filter: Filter; pattern: Pattern }[] =>
    templates
      .filter((filter) => appliesTo(filter, direction))
      .map((filter) => ({ filter, pattern: patternOf(filter.components) }));
  const [downlink, uplink] = [tableFor('downlink'), tableFor('uplink')];
  const classifier: Classifier = (packet, direction) => {
    for (const row of direction === 'uplink' ? uplink : downlink)
      if (mismatch(row.pattern, packet, direction) === undefined) return row.filter;
    return undefined;
  };
  classifiers.set(templates, classifier);
  return classifier;
}

export function classify(templates: Templates, packet: Packet, direction: Direction): Filter | undefined {
  return compile(templates)(packet, direction);
}

/** Each filter that was tried, in order, up to the one that matched. */
export function explainMatch(
  templates: Templates,
  packet: Packet,
  direction: Direction,
): { trials: Trial[]; filter?: Filter } {
  const trials: Trial[] = [];
  for (const filter of templates) {
    const failed = appliesTo(filter, direction)
      ? mismatch(patternOf(filter.components), packet, direction)
      : 'direction';
    if (!failed) return { trials: [...trials, { filter }], filter };
    trials.push({ filter, failed });
  }
  return { trials };
}
