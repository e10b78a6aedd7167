import { hasRole, type Actor } from '../../schemas/roles';

export const FULL_LENGTH = 15;
const NETWORK_DIGITS = 5;
const LAST_DIGITS = 4;
const HIDDEN = '•';
const HIDDEN_CODE = HIDDEN.charCodeAt(0);

export function seesImsis(actor: Actor): boolean {
  return hasRole(actor, 'operator');
}

/** "00101••••••0042". A shorter IMSI keeps fewer digits at each end. */
export function maskImsi(digits: string): string {
  const [head, tail] = [headOf(digits), tailOf(digits)];
  return digits.slice(0, head).padEnd(tail, HIDDEN) + digits.slice(tail);
}

/** As their masks would compare, without making them: a search compares every UE. */
export function compareMaskedImsis(a: string, b: string): number {
  const [headA, tailA, headB, tailB] = [headOf(a), tailOf(a), headOf(b), tailOf(b)];
  for (let index = 0; index < a.length && index < b.length; index += 1) {
    const shownA = index < headA || index >= tailA ? a.charCodeAt(index) : HIDDEN_CODE;
    const shownB = index < headB || index >= tailB ? b.charCodeAt(index) : HIDDEN_CODE;
    if (shownA !== shownB) return shownA - shownB;
  }
  return a.length - b.length;
}

/** Where the hidden digits begin. */
function headOf({ length }: string): number {
  return Math.floor(NETWORK_DIGITS * Math.min(1, length / FULL_LENGTH));
}

/** Where they end. */
function tailOf({ length }: string): number {
  return length - Math.floor(LAST_DIGITS * Math.min(1, length / FULL_LENGTH));
}
