import type { Fallback } from '@/server/flows/schemas/policy';
import { PATH_STEP_WORDS } from '@/server/flows/schemas/words';
import type { Option } from '../form/fields';

const MOVES: Fallback[][] = [
  ['NEIGHBOUR', 'OTHER_ACCESS'],
  ['OTHER_ACCESS', 'NEIGHBOUR'],
  ['NEIGHBOUR'],
  ['OTHER_ACCESS'],
  [],
];
const ORDERS = MOVES.flatMap((moves): Fallback[][] => [[...moves, 'BEST_EFFORT'], moves]);

export function fallbackInWords(order: readonly Fallback[]): string {
  const steps = order.map((step, index) => (index ? PATH_STEP_WORDS[step].toLowerCase() : PATH_STEP_WORDS[step]));
  return steps.join(', then ') || 'Nothing: refuse it';
}

export const spellFallback = (order: readonly Fallback[]): string => order.join() || 'none';
export const readFallback = (text: string): Fallback[] | undefined =>
  ORDERS.find((order) => spellFallback(order) === text);

/** Every order that the rules allow. */
export const FALLBACK_OPTIONS = ORDERS.map((order): Option => [spellFallback(order), fallbackInWords(order)]);
