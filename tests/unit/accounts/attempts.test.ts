import { expect, test } from 'vitest';
import { UnauthenticatedError } from '@/server/services/access';
import { Attempts } from '@/server/services/accounts/attempts';

const wrong = () => Promise.reject(new UnauthenticatedError());
const allowance = (key: string, failures: number) => ({ key, failures });

test('only wrong guesses count, until their window ends', async () => {
  let now = 0;
  const attempts = new Attempts(1_000, () => now);
  const limit = (attempt: () => Promise<unknown>) => attempts.limit([allowance('a', 1)], attempt);
  await limit(async () => 'in');
  await expect(limit(() => Promise.reject(new Error('outage')))).rejects.toThrow('outage');
  await expect(limit(wrong)).rejects.toThrow(UnauthenticatedError);
  now = 400;
  await expect(limit(async () => 'in')).rejects.toMatchObject({ waitMs: 600 });
  now = 1_000;
  expect(await limit(async () => 'in')).toBe('in');
});

test("hammering one account does not use up its source's allowance, but trying many does", async () => {
  const attempts = new Attempts(1_000, () => 0);
  const outcomes = [];
  for (const account of 'aaabc')
    outcomes.push(
      await attempts
        .limit([allowance(account, 1), allowance('source', 2)], wrong)
        .catch(({ name }) => (name === 'UnauthenticatedError' ? 'tried' : 'stopped')),
    );
  expect(outcomes).toEqual(['tried', 'stopped', 'stopped', 'tried', 'stopped']);
});
