import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkNesting } from '@/server/api/http/nesting';
import { Turnstile } from '@/server/api/http/turnstile';
import { storableJson } from '@/server/db/json';

const actor = (id: string) => ({ id, name: id, role: 'operator' as const });
const LIMITS = {
  rates: { commands: { perSecond: 100, burst: 20 }, other: { perSecond: 10, burst: 3 } },
  subscriptionsPerCaller: 2,
  subscriptions: 3,
};

test('a caller gets its burst and then its rate, in each lane and whatever others do', () => {
  let now = 5_000;
  const turnstile = new Turnstile(LIMITS, () => now);
  const admitted = (id: string, lane: 'commands' | 'other') => {
    const before = turnstile.refused.rate;
    for (let call = 0; call < 100; call++) {
      try {
        turnstile.admit(actor(id), lane);
      } catch (error) {
        expect(error).toMatchObject({ status: 429 });
      }
    }
    return 100 - (turnstile.refused.rate - before);
  };
  expect([admitted('a', 'other'), admitted('a', 'commands'), admitted('b', 'other')]).toEqual([3, 20, 3]);
  now += 100;
  expect([admitted('a', 'other'), admitted('a', 'commands')]).toEqual([1, 10]);
  now += 3_600_000;
  expect(admitted('a', 'other')).toBe(3);
});

test('subscriptions are limited for each caller and in all, and a place is given back', () => {
  const turnstile = new Turnstile(LIMITS);
  const [leave] = ['a', 'a', 'b'].map((id) => turnstile.subscribe(actor(id)));
  expect(() => turnstile.subscribe(actor('a'))).toThrow('One caller may have 2');
  expect(() => turnstile.subscribe(actor('b'))).toThrow('This server may have 3');
  leave();
  turnstile.subscribe(actor('b'));
  expect(turnstile.subscriptions).toBe(3);
});

const pieces = fc.constantFrom('\\', '"', '[', '{', '}', 'u0000', 'ud83d', '\0', '\ud83d', '\ude00', '\n', 'a');
const texts = fc.string({ unit: pieces, maxLength: 60, size: 'max' });

test('nesting counts brackets, but not those in text', () => {
  const nested = (depth: number, text: string) => `[${JSON.stringify(text)},`.repeat(depth) + '1' + ']'.repeat(depth);
  fc.assert(
    fc.property(texts, (text) => {
      checkNesting(nested(32, text));
      expect(() => checkNesting(nested(33, text))).toThrow('more than 32 deep');
    }),
    { seed: 1 },
  );
});

test('storable JSON changes NULs and lone surrogates, and nothing else', () => {
  fc.assert(
    fc.property(texts, (text) => {
      expect(JSON.parse(storableJson([text]))).toEqual([Buffer.from(text).toString().replaceAll('\0', '\ufffd')]);
    }),
    { seed: 1 },
  );
});
