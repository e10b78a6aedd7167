import type { Outputs } from '@/components/live/api';
import type { Filter } from '@/server/filters/schemas/filter';

export type Plane = Outputs['flows']['session'];
export type PlaneBearer = Plane['bearers'][number];
export type PlaneFlow = Plane['flows'][number];
export type Trace = Outputs['flows']['trace'];

export function isNonIp({ connected, ip }: Pick<Plane, 'connected' | 'ip'>): boolean {
  return connected && ip === null;
}

/** What a bearer is for: the policies of its flows, or else its service. */
export function purposeOf({ flows }: Plane, { id, isDefault, service }: PlaneBearer): string {
  if (isDefault) return 'Default';
  return (
    [...new Set(flows.filter(({ bearerId }) => bearerId === id).map(({ policy }) => policy))].join(', ') || service
  );
}

/** A learnt filter may be merged away at any time, and its id is soon reused. */
export function stillHas({ filters }: Plane, seen: Filter): boolean {
  const keyOf = ({ bearer, id, components }: Filter): string => JSON.stringify([bearer, id, components]);
  return filters.some((filter) => keyOf(filter) === keyOf(seen));
}
