import type { Outputs } from '@/components/live/api';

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
