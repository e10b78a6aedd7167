import { InputError } from '@/lib/input-error';
import { type FilterSpec, parseRule, readRule, writeRule } from '@/server/filters';

/** TS 29.212 5.3.65. */
export const FLOW_DIRECTION = { downlink: 1, uplink: 2 } as const;

/** As Gx has it: always "out", from the far end to the UE, with the direction beside it. */
export interface GxFilter {
  readonly description: string;
  readonly direction: number;
}

/** An Rx Flow-Description in Gx's form. Undefined for one that TS 29.214 5.3.8 forbids or that cannot be read. */
export function toGxFilter(text: string, isUe: (address: string) => boolean): GxFilter | undefined {
  try {
    const rule = readRule(text, isUe);
    if (rule.local.address === 'assigned') return undefined;
    const description = writeRule({ ...rule, direction: 'downlink' });
    // What goes to a gateway must also be a filter that a template can hold.
    parseRule(description);
    return { description, direction: FLOW_DIRECTION[rule.direction] };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function fromGxFilter({ description, direction }: GxFilter): FilterSpec {
  return { ...parseRule(description), direction: direction === FLOW_DIRECTION.uplink ? 'uplink' : 'downlink' };
}
