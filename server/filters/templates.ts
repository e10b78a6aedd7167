import { z } from 'zod';
import { InputError, parseInput } from '@/lib/input-error';
import { arrange, freePrecedence, isLearnt } from './precedence';
import {
  type Filter,
  type FilterSpec,
  filterSpecSchema,
  MAX_FILTERS_PER_TFT,
  pickComponents,
  type Templates,
} from './schemas/filter';

export interface Writing {
  readonly bearer: number;
  readonly origin: 'written' | 'rx';
  readonly owner?: string;
  readonly filters: readonly FilterSpec[];
  /** The slots of a bearer that learns. Its idlest learnt filters make way to keep within them. */
  readonly slots?: number;
}

/** Picks the filters that have all the values given. */
export type FilterSelector = Partial<Pick<Filter, 'bearer' | 'id' | 'origin' | 'owner'>>;

const specsSchema = z.object({ filters: z.array(filterSpecSchema) });

export function filtersOn(templates: Templates, bearer: number): Filter[] {
  return templates.filter((filter) => filter.bearer === bearer);
}

export function freeId(templates: Templates, bearer: number): number {
  const taken = new Set(filtersOn(templates, bearer).map(({ id }) => id));
  let id = 0;
  while (taken.has(id)) id++;
  return id;
}

/** Throws an InputError if the standard does not allow the result. */
export function addFilters(templates: Templates, writing: Writing): Templates {
  const { bearer, origin, owner, slots = MAX_FILTERS_PER_TFT } = writing;
  const { filters: specs } = parseInput(specsSchema, writing);
  const fixed = templates.filter((filter) => !isLearnt(filter));
  const count = filtersOn(fixed, bearer).length + specs.length;
  if (count > MAX_FILTERS_PER_TFT)
    throw new InputError(`Bearer ${bearer} would have ${count} filters, and a template holds ${MAX_FILTERS_PER_TFT}.`);

  const taken = claimPrecedences(fixed, specs);
  const next = [...trimLearnt(templates, bearer, slots - specs.length)];
  for (const { direction, components, precedence = freePrecedence(components, taken) } of specs) {
    if (precedence === undefined) throw new InputError('The session has no free precedence left.');
    taken.add(precedence);
    const id = freeId(next, bearer);
    next.push({
      bearer,
      id,
      precedence,
      direction,
      origin,
      ...(owner !== undefined && { owner }),
      components: pickComponents(components),
    });
  }
  return arrange(next);
}

function claimPrecedences(fixed: Templates, specs: readonly FilterSpec[]): Set<number> {
  const holders = new Map(fixed.map(({ precedence, bearer }) => [precedence, `a filter on bearer ${bearer}`]));
  for (const [index, { precedence }] of specs.entries()) {
    if (precedence === undefined) continue;
    const holder = holders.get(precedence);
    if (holder)
      throw InputError.of([
        {
          field: `filters[${index}].precedence`,
          message: `${precedence} is taken by ${holder}, and must be unique in the session`,
        },
      ]);
    holders.set(precedence, 'another of these filters');
  }
  return new Set(holders.keys());
}

/**
 * Puts the filters in place of all that their owner had, on whichever bearer. Without an owner, they replace the
 * bearer's other filters of that origin that have none.
 */
export function replaceFilters(templates: Templates, writing: Writing): Templates {
  const { bearer, origin, owner } = writing;
  const isReplaced = (filter: Filter): boolean =>
    filter.origin === origin && filter.owner === owner && (owner !== undefined || filter.bearer === bearer);
  return addFilters(without(templates, isReplaced), writing);
}

export function removeFilters(templates: Templates, selector: FilterSelector): Templates {
  return without(templates, (filter) =>
    (['bearer', 'id', 'origin', 'owner'] as const).every(
      (key) => selector[key] === undefined || selector[key] === filter[key],
    ),
  );
}

/** Forgets a bearer's idlest learnt filters until it is within its slots, or has none left. */
export function trimLearnt(templates: Templates, bearer: number, slots: number): Templates {
  const own = filtersOn(templates, bearer);
  const idlestFirst = own.filter(isLearnt).sort((a, b) => (a.usedAt ?? 0) - (b.usedAt ?? 0));
  const surplus = idlestFirst.slice(0, Math.max(0, own.length - slots));
  return without(templates, (filter) => surplus.includes(filter));
}

/** The very same templates if nothing goes, so that a caller can tell that there is nothing to store. */
export function without(templates: Templates, goes: (filter: Filter) => boolean): Templates {
  return templates.some(goes) ? templates.filter((filter) => !goes(filter)) : templates;
}
