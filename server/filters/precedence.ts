import { appliesTo } from './classify';
import { overlaps } from './overlap';
import { narrowness } from './pattern';
import { type Components, type Filter, LAST_PRECEDENCE, type Templates } from './schemas/filter';

const PRECEDENCES = Array.from({ length: LAST_PRECEDENCE + 1 }, (_, precedence) => precedence);
/** Where a filter that pins nothing down is put. The narrowest still leave room before them, and learnt ones after. */
const WIDEST_PRECEDENCE = 128;

export function isLearnt(filter: Filter): boolean {
  return filter.origin === 'learnt';
}

/** For a filter written without one: lower the narrower it is. */
export function freePrecedence(components: Components, taken: ReadonlySet<number>): number | undefined {
  const wanted = WIDEST_PRECEDENCE - Math.round(narrowness(components));
  const free = PRECEDENCES.filter((precedence) => !taken.has(precedence));
  return free.find((precedence) => precedence >= wanted) ?? free.at(-1);
}

/**
 * Gives the learnt filters the last precedences that the others leave free, narrow before wide. Equally narrow ones
 * keep their order. One that would then take packets from another bearer's written filter is left out.
 */
export function arrange(filters: readonly Filter[]): Templates {
  const fixed = filters.filter((filter) => !isLearnt(filter));
  const taken = new Set(fixed.map(({ precedence }) => precedence));
  const free = PRECEDENCES.filter((precedence) => !taken.has(precedence));
  const learnt = filters.filter(isLearnt).sort((a, b) => narrowness(b.components) - narrowness(a.components));
  const placed: Filter[] = [];
  for (const filter of learnt.reverse()) {
    const precedence = free.at(-1 - placed.length);
    if (precedence === undefined || fixed.some((other) => other.precedence > precedence && compete(filter, other)))
      continue;
    placed.push(precedence === filter.precedence ? filter : { ...filter, precedence });
  }
  return [...fixed, ...placed].sort((a, b) => a.precedence - b.precedence);
}

/** Whether some downlink packet's bearer depends on which of the two is tried first. */
export function compete(learnt: Filter, other: Filter): boolean {
  return (
    other.bearer !== learnt.bearer && appliesTo(other, 'downlink') && overlaps(learnt.components, other.components)
  );
}
