import { listInWords, plural } from '@/lib/units';
import {
  FATES,
  mapPair,
  type Caption,
  type Fate,
  type Frame,
  type Pair,
  type SideOutcome,
} from '@/server/services/schemas/lab';
import type { Script } from './story';

/** Reads a pair of outcomes by the second, for the stories to tell what happened. */
export class Footage {
  constructor(
    private readonly script: Script,
    private readonly sides: Pair<SideOutcome>,
  ) {}

  /** The first frames at or after a second. */
  at(second: number): Pair<Frame> {
    return mapPair(this.sides, ({ frames }) => {
      const frame = frames[Math.ceil(second / this.script.frameSeconds)];
      if (!frame) throw new Error(`There is no frame at second ${second}`);
      return frame;
    });
  }

  /** The first second at which either side passes a test. */
  first(test: (frame: Frame) => boolean): number | undefined {
    return this.seconds().find((second) => this.at(second).some(test));
  }

  /** The first second at which either side is at its highest. */
  highest(measure: (frame: Frame) => number): number {
    const heightAt = (second: number): number => Math.max(...this.at(second).map(measure));
    return this.seconds().reduce((best, second) => (heightAt(second) > heightAt(best) ? second : best));
  }

  private seconds(): number[] {
    return this.sides[0].frames.map((_, index) => index * this.script.frameSeconds);
  }
}

export function countOf(people: string, ...fates: Fate[]): number {
  return fates.reduce((sum, fate) => sum + people.split(FATES[fate]).length - 1, 0);
}

/** One sentence about each side, or one about both where they are alike. */
export function sideBySide<Item>(pair: Pair<Item>, describe: (item: Item) => string): Pick<Caption, 'text' | 'sides'> {
  const [left, right] = mapPair(pair, describe);
  if (left === right) return { text: `On both sides, ${left}.` };
  return {
    text: `On the left, ${left}. On the right, ${right}.`,
    sides: mapPair([left, right], (clause) => `${clause.charAt(0).toUpperCase()}${clause.slice(1)}.`),
  };
}

/** "3 on the left and 0 on the right". */
export function compared<Item>(pair: Pair<Item>, describe: (item: Item) => string | number): string {
  const [left, right] = mapPair(pair, describe);
  return left === right ? `${left} on both sides` : `${left} on the left and ${right} on the right`;
}

/** "3 people are slowed and 1 is refused". */
export function whoGivesWay(people: string): string {
  const parts = (['slowed', 'dropped', 'refused'] as const)
    .map((fate) => ({ fate, count: countOf(people, fate) }))
    .filter(({ count }) => count > 0)
    .map(({ fate, count }, index) =>
      index === 0 ? `${plural(count, 'person is', 'people are')} ${fate}` : `${count} ${fate}`,
    );
  return parts.length > 0 ? listInWords(parts) : 'nobody is held back';
}
