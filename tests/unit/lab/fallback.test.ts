import { expect, test } from 'vitest';
import { STORY_SEED } from '@/server/services/schemas/lab';
import { playFallback } from '@/server/simulator/lab/fallback/story';
import { callersOf } from '@/server/simulator/lab/fallback/trial';

const story = playFallback();

/** The rule, by counting seats: one's own cell, then those heard in the list's order. */
function byCounting(withFallback: boolean) {
  const free = { ...story.room };
  return callersOf(STORY_SEED).map(({ from, hears }) => {
    const cell = [from, ...(withFallback ? hears : [])].find((id) => free[id] > 0);
    if (cell) free[cell] -= 1;
    return cell ?? (withFallback ? 'bestEffort' : 'refused');
  });
}

test('every call lands where counting seats says it should', () => {
  const landings = story.sides.map((calls) => calls.map(({ landing }) => landing));
  expect(landings).toEqual([byCounting(false), byCounting(true)]);
});

test('without a list, all beyond the station’s room are turned away; each step turns away fewer', () => {
  const travellers = callersOf(STORY_SEED).filter(({ from }) => from === 'station').length;
  const refused = story.scores.map((score) => score.refused);
  expect(refused[0]).toBe(travellers - story.room.station);
  expect(refused).toEqual([...new Set(refused)].sort((a, b) => b - a));
  expect(story.scores.map(({ crowdedOut }) => crowdedOut > 0)).toEqual([false, true, true, true]);
});

test('everything that the captions wait for happens, far enough apart to be told from each other', () => {
  const seconds = story.captions.map(({ second }) => second);
  expect(seconds).toHaveLength(7);
  expect(Math.min(...seconds.slice(1).map((second, index) => second - seconds[index]))).toBeGreaterThanOrEqual(4);
});
