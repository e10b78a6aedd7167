import { expect, test } from 'vitest';
import { STORY_SEED } from '@/server/services/schemas/lab';
import { playLearning } from '@/server/simulator/lab/learning/story';
import { phoneTraffic } from '@/server/simulator/lab/learning/traffic';

const story = playLearning();
const traffic = phoneTraffic(STORY_SEED);
const replies = traffic.filter(({ direction }) => direction === 'downlink');
const [off, , shipped, roomy] = story.scores;

test('without learning every reply takes the default bearer; with it, only those that come before the phone speaks', () => {
  const firstWord = traffic.find(({ app, direction }) => app === 'call' && direction === 'uplink')!.ms;
  const wanted = replies.filter(({ app }) => app !== 'browsing');
  const early = wanted.filter(({ ms }) => ms < firstWord).length;
  expect(off).toMatchObject({ right: 0, missed: wanted.length, stray: 0, changes: 0 });
  expect(shipped).toMatchObject({ slots: 8, right: wanted.length - early, missed: early });
});

test('the cost is the browsing over TCP after the merge by port, which 16 slots never need', () => {
  const { second } = story.captions.find(({ title }) => title === 'A wider merge')!;
  const caught = replies.filter(
    ({ app, ms, packet }) => app === 'browsing' && packet.protocol === 6 && ms >= 1000 * second,
  );
  expect(caught.length).toBeGreaterThan(0);
  expect([shipped.stray, roomy.stray]).toEqual([caught.length, 0]);
});

test('everything that the captions wait for happens, each at a moment of its own', () => {
  expect(new Set(story.captions.map(({ second }) => second)).size).toBe(8);
});
