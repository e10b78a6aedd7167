import type { MiddlewareHandler } from 'hono';
import { Failure } from '../failure';
import { metered } from './body-limit';

const KIB = 1_024;
/** Room for a hundred commands. */
const LARGEST_SMALL_BODY = 64 * KIB;
/** What a call costs besides its body. */
const LEAST_CHARGE = 4 * KIB;
const BUDGETS = { small: 64 * KIB * KIB, large: 32 * KIB * KIB };

/**
 * Bounds the bodies that are being read, or are waiting for their answer. One that would go over is refused unread.
 * Small ones have a budget of their own, so that an emergency call gets in through a flood of batches.
 */
export function limitIntake(onRefusal: () => void, budgets = BUDGETS): MiddlewareHandler {
  const inHand = { small: 0, large: 0 };
  return async ({ req }, next) => {
    let held: { lane: keyof typeof BUDGETS; bytes: number } | undefined;
    let isAnswered = false;
    const release = (): void => {
      if (held) inHand[held.lane] -= held.bytes;
      held = undefined;
    };
    const hold = (size: number): void => {
      release();
      const [lane, bytes] = [size > LARGEST_SMALL_BODY ? 'large' : 'small', Math.max(LEAST_CHARGE, size)] as const;
      if (isAnswered || inHand[lane] + bytes > budgets[lane]) {
        onRefusal();
        throw new Failure(503, 'Headroom has more calls in hand than it can take.');
      }
      inHand[lane] += bytes;
      held = { lane, bytes };
    };

    if (req.method !== 'GET') hold(Number(req.header('Content-Length') ?? 0));
    if (req.header('Transfer-Encoding') !== undefined) req.raw = metered(req.raw, hold);
    try {
      await next();
    } finally {
      isAnswered = true;
      release();
    }
  };
}
