import { formatCount, plural } from '@/lib/units';
import { componentInWords, DEFAULT_LEARNING, filtersOn, MAX_FILTERS_PER_TFT } from '@/server/filters';
import { type Caption, mapPair, type Pair, STORY_SEED } from '@/server/services/schemas/lab';
import { APP_BEARERS, fateOf, type LearningStory, shareOf } from '@/server/services/schemas/learning-story';
import { captionAt, closingCaption } from '../captions';
import { phoneTraffic, SECONDS } from './traffic';
import { type Trial, tryLearning } from './trial';

/** Short enough for a filter to expire within the story. */
const SETTINGS = { ...DEFAULT_LEARNING, idleSeconds: 30 };
const OTHER_SLOTS = [4, MAX_FILTERS_PER_TFT];
/** A caption about replies waits until there are some to point at. */
const SHOWING_SECONDS = 6;

/** Two minutes of one phone's traffic, without learning and with it. */
export function playLearning(): LearningStory {
  const traffic = phoneTraffic(STORY_SEED);
  const trials: Pair<Trial> = [tryLearning(traffic), tryLearning(traffic, SETTINGS)];
  const [{ score: off }, { score: on }] = trials;
  const others = OTHER_SLOTS.map((slots) => tryLearning(traffic, { ...SETTINGS, slots }).score);
  const verdict =
    `With learning, ${shareOf(on.right, on.missed)} of the call’s and the work app’s replies get their own bearer; without, ${shareOf(off.right, off.missed)}. ` +
    `The cost: ${formatCount(on.stray)} of ${plural(on.stray + on.ordinary, 'browsing reply', 'browsing replies')} get one too.`;
  return {
    seed: STORY_SEED,
    seconds: SECONDS,
    frameSeconds: 1,
    slots: SETTINGS.slots,
    sides: mapPair(trials, ({ replies, changes }) => ({
      replies,
      changes: changes.map(({ ms, words, filters }) => ({ ms, words, filters })),
    })),
    scores: [off, ...[on, ...others].sort((a, b) => Number(a.slots) - Number(b.slots))],
    captions: [...narrate(trials[1]), closingCaption(SECONDS, verdict)],
    verdict,
  };
}

function narrate({ changes, replies }: Trial): Caption[] {
  const full = changes.find(({ filters }) => filtersOn(filters, APP_BEARERS.work).length === SETTINGS.slots);
  const merge = (kept: string, title: string, text: (count: number, port: string) => string): Caption[] => {
    const change = changes.find(({ step }) => step?.kind === 'merged' && step.kept === kept);
    if (change?.step?.kind !== 'merged') return [];
    const { parents, absorbed, filter } = change.step;
    return captionAt(
      change,
      title,
      text(parents.length + absorbed.length, componentInWords(filter.components, 'remotePort') ?? ''),
    );
  };
  return [
    ...captionAt(
      { ms: 0 },
      'One phone, three lanes',
      'Each lane is a bearer, and each dot a reply on its way to the phone. A reply takes the default lane, which promises nothing, unless a filter picks it out.',
    ),
    ...captionAt(
      changes[0],
      'A call begins',
      'On the right, the first packet that the phone sent taught the network a filter, and the replies moved to the call’s lane. On the left they stay among the browsing.',
      SHOWING_SECONDS,
    ),
    ...captionAt(
      full,
      'The slots fill',
      `A work app opens one connection after another, and each takes a filter. Its bearer has ${SETTINGS.slots} slots, and now all are taken.`,
    ),
    ...merge(
      'remoteAddressAndRemotePort',
      'Filters merge',
      (count) =>
        `One more connection, and no slot for it. ${count} filters for the same server become one, and no reply is lost.`,
    ),
    ...merge(
      'remotePort',
      'A wider merge',
      (count, port) =>
        `Full again, and this time every server is different. All that the ${count} filters share is port ${port}, so that is what the new one keeps.`,
    ),
    ...captionAt(
      replies.find((reply) => fateOf(reply) === 'stray'),
      'A wide filter catches more',
      'Web sites use that port too. Some browsing now rides the work app’s bearer, which was not meant for it.',
      2 * SHOWING_SECONDS,
    ),
    ...captionAt(
      changes.find(({ step }) => !step),
      'An idle filter goes',
      `The call ended ${SETTINGS.idleSeconds} seconds ago. Its filter is forgotten, and the slot is free again.`,
    ),
  ].sort((a, b) => a.second - b.second);
}
