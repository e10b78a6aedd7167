import { expect, test } from 'vitest';
import { moved, standing, startBoard } from './rig';

test('an episode names the metric that began it, and is not called normal when its cell falls silent', () => {
  const { round, events } = startBoard();
  round(standing(1, { a: {} }), { ...moved(1, 0, 1), note: 'CPU load 95% (threshold 90%)' });
  round(standing(2, { a: { level: 0 } }), { ...moved(2, 1, 0), note: 'Reports stopped' });
  expect(events().map(({ text }) => text)).toEqual([
    'Rose to level 1 at 90% downlink. CPU load 95% (threshold 90%).',
    'Reports stopped, so its level was lifted.',
  ]);
});
