import { patternOf } from './pattern';
import { inPrefix, type Prefix } from './schemas/address';
import type { Components } from './schemas/filter';

/** Whether every packet that matches `narrow` matches `wide`. */
export function covers(wide: Components, narrow: Components): boolean {
  const [outer, inner] = [patternOf(wide), patternOf(narrow)];
  return (
    (['protocol', 'spi', 'flowLabel'] as const).every(
      (name) => outer[name] === undefined || outer[name] === inner[name],
    ) &&
    outer.remoteFrom <= inner.remoteFrom &&
    outer.remoteTo >= inner.remoteTo &&
    outer.localFrom <= inner.localFrom &&
    outer.localTo >= inner.localTo &&
    holds(outer.remote, inner.remote) &&
    holds(outer.local, inner.local) &&
    (outer.tosMask & ~inner.tosMask) === 0 &&
    (inner.tos & outer.tosMask) === outer.tos
  );
}

/** False only if no packet can match both. */
export function overlaps(one: Components, other: Components): boolean {
  const [a, b] = [patternOf(one), patternOf(other)];
  return (
    (['protocol', 'spi', 'flowLabel'] as const).every(
      (name) => a[name] === undefined || b[name] === undefined || a[name] === b[name],
    ) &&
    Math.max(a.remoteFrom, b.remoteFrom) <= Math.min(a.remoteTo, b.remoteTo) &&
    Math.max(a.localFrom, b.localFrom) <= Math.min(a.localTo, b.localTo) &&
    (holds(a.remote, b.remote) || holds(b.remote, a.remote)) &&
    (holds(a.local, b.local) || holds(b.local, a.local)) &&
    ((a.tos ^ b.tos) & a.tosMask & b.tosMask) === 0
  );
}

function holds(outer: Prefix | undefined, inner: Prefix | undefined): boolean {
  return !outer || (inner !== undefined && outer.length <= inner.length && inPrefix(inner.first, outer));
}
