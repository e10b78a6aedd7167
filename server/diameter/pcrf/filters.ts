import { InputError } from '@/lib/input-error';
import { parseRule, type FilterSpec } from '@/server/filters';
import type { MirrorRx } from '@/server/flows';
import { FLOW_DIRECTION, type GxFilter } from '../values/flow-description';
import { componentsOf, type GxRecord } from './record';

/** Gives the user plane the filters of a session's calls. A session that has none, and had none, costs it nothing. */
export function mirrorFilters(before: GxRecord | undefined, after: GxRecord | null | undefined): MirrorRx[] {
  if (!after || after.calls.length + (before?.calls.length ?? 0) === 0) return [];
  const flows = componentsOf(after).map(({ rule, filters }) => ({ flow: rule, filters: filters.flatMap(toSpec) }));
  return [{ op: 'mirrorRx', session: after.id, flows }];
}

/** Nothing for a rule that no packet could match, such as one with ports for a protocol that has none. */
function toSpec({ description, direction }: GxFilter): FilterSpec[] {
  try {
    return [{ ...parseRule(description), direction: direction === FLOW_DIRECTION.uplink ? 'uplink' : 'downlink' }];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
