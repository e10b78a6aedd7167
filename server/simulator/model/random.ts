import { uniformFloat32 } from 'pure-rand/distribution/uniformFloat32';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

type Key = string | number;

/** Folds one more word into a hash, so that neighbouring keys give unrelated results. */
function stir(hash: number, word: number): number {
  let mixed = Math.imul(hash ^ word, 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
  return (mixed ^ (mixed >>> 16)) + 0x9e3779b9;
}

export function hashOf(...keys: Key[]): number {
  let hash = 1;
  for (const key of keys) {
    if (typeof key === 'number') hash = stir(stir(hash, key), key / 2 ** 32);
    else for (let index = 0; index < key.length; index++) hash = stir(hash, key.charCodeAt(index));
  }
  return hash | 0;
}

/** A number in [0, 1) that depends only on its keys. */
export function fractionOf(...keys: Key[]): number {
  return (hashOf(...keys) >>> 0) / 2 ** 32;
}

/** A smooth curve in [-1, 1] that takes a new turn at each whole `position`. */
export function drift(key: number, position: number): number {
  const shifted = position + fractionOf(key);
  const knot = Math.floor(shifted);
  const weight = ease(shifted - knot);
  return 2 * (fractionOf(key, knot) * (1 - weight) + fractionOf(key, knot + 1) * weight) - 1;
}

/** Rises gently from 0 to 1 as `progress` does, and is flat outside. */
export function ease(progress: number): number {
  const clamped = Math.min(1, Math.max(0, progress));
  return clamped * clamped * (3 - 2 * clamped);
}

/** A stream of its own for each set of keys: drawing from one never shifts another. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(...keys: Key[]) {
    const hash = hashOf(...keys);
    this.generator = xoroshiro128plusFromState([1, 2, 3, 4].map((word) => stir(hash, word) | 0));
  }

  between(low: number, high: number): number {
    return low + (high - low) * uniformFloat32(this.generator);
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  /** The wait for something that is equally likely at any moment. */
  exponential(mean: number): number {
    return -mean * Math.log(1 - this.between(0, 1));
  }

  /** A whole number whose mean is `mean`. */
  round(mean: number): number {
    return Math.floor(mean + this.between(0, 1));
  }

  pick<Item>(items: readonly Item[]): Item | undefined {
    return items[Math.floor(this.between(0, items.length))];
  }

  pickWeighted<Item>(items: readonly [Item, ...Item[]], weightOf: (item: Item) => number): Item {
    let remaining = this.between(
      0,
      items.reduce((sum, item) => sum + weightOf(item), 0),
    );
    return items.find((item) => (remaining -= weightOf(item)) < 0) ?? items[0];
  }
}
