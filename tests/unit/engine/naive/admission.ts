import type { Arp, DropCause } from '@/server/engine';
import { arpOf, bearersIn, cellNamed, DIRECTIONS, endBearer, inOrderOfGoing, isGbr } from './world';
import { policyIn, rateOf, totalRate } from './world';
import type { Bearer, Direction, World } from './world';

const BUDGET = { dlKbps: 'gbrDlKbps', ulKbps: 'gbrUlKbps' } as const;

export const gbrBearersIn = (world: World, cell: string) =>
  bearersIn(world, cell).filter((bearer) => isGbr(world, bearer));

export function drop(world: World, bearer: Bearer, cause: DropCause) {
  endBearer(world, bearer);
  return { bearer: bearer.name, cause };
}

interface Claim {
  cell: string;
  arp: Arp;
  /** The directions in which the claim raised the cell's GBR sum. */
  raised: Direction[];
  /** All that counts against the budget, the claimant included. */
  holders: Bearer[];
  mayTake?: (bearer: Bearer) => boolean;
}

/** Who has to go for the claim to fit; undefined if it cannot be made to. */
export function victimsOf(world: World, { cell, arp, raised, holders, mayTake = () => true }: Claim) {
  const shortWithout = (gone: Bearer[]) =>
    DIRECTIONS.filter(
      (direction) =>
        raised.includes(direction) &&
        totalRate(world, holders, direction) - totalRate(world, gone, direction) >
          cellNamed(world, cell)[BUDGET[direction]],
    );
  if (shortWithout([]).length === 0) return [];
  if (cellNamed(world, cell).dlKbps === 0) {
    world.paths.push('an unknown budget is enough');
    return [];
  }
  if (!policyIn(world, cell).preemption || !arp.canPreempt) return undefined;

  const candidates = holders.filter(
    (bearer) => mayTake(bearer) && arpOf(world, bearer).vulnerable && arpOf(world, bearer).level > arp.level,
  );
  let picked: Bearer[] = [];
  for (const bearer of inOrderOfGoing(world, candidates)) {
    if (shortWithout(picked).some((direction) => rateOf(world, bearer, direction) > 0)) picked.push(bearer);
  }
  if (shortWithout(picked).length > 0) return undefined;

  for (const bearer of picked.toReversed()) {
    const rest = picked.filter((other) => other !== bearer);
    if (shortWithout(rest).length > 0) continue;
    picked = rest;
    world.paths.push('spared');
  }
  if (picked.length > 1) world.paths.push('several victims');
  return picked;
}
