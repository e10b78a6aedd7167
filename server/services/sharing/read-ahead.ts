import type { Ue } from '@/server/engine';

const UES_PER_GROUP = 128;

/** Lazily, so that a group holds only UEs that were live when it was asked for. */
export function* inGroups(ues: Iterable<Ue>): Generator<Ue[]> {
  let group: Ue[] = [];
  for (const ue of ues) {
    if (group.push(ue) < UES_PER_GROUP) continue;
    yield group;
    group = [];
  }
  yield group;
}

/**
 * Brings these UEs' bearers into the processor's cache. Each step from a UE to a bearer waits for memory, but the same
 * step for many UEs waits only once. The sum means nothing: it keeps the reads from being optimised away.
 */
export function readAhead(ues: readonly Ue[]): number {
  let sum = 0;
  for (const { sessions } of ues) sum += sessions.length;
  for (const { sessions } of ues) sum += sessions[0]?.qci ?? 0;
  for (const { sessions } of ues) sum += sessions[0]?.bearers.length ?? 0;
  for (const { sessions } of ues) {
    const bearers = sessions[0]?.bearers;
    if (bearers) sum += (bearers[0]?.qci ?? 0) + (bearers[bearers.length - 1]?.qci ?? 0);
  }
  return sum;
}
