import { plural } from '@/lib/units';
import { SHIPPED_FLOW_RULES, type Fallback } from '@/server/flows';
import { scoreOf, wasCrowdedOut, type Call, type FallbackStory } from '@/server/services/schemas/fallback-story';
import { STORY_SEED, type Caption, type Pair } from '@/server/services/schemas/lab';
import { captionAt, closingCaption } from '../captions';
import { callersOf, ROOM, SECONDS, tryFallback } from './trial';

const STEP_NAMES: Record<Fallback, string> = {
  NEIGHBOUR: 'Neighbour',
  OTHER_ACCESS: 'Wi-Fi',
  BEST_EFFORT: 'Best effort',
};

/** Two minutes of video calls at a station, without the fallback list and with it. */
export function playFallback(): FallbackStory {
  const callers = callersOf(STORY_SEED);
  const shipped = SHIPPED_FLOW_RULES.settings.fallback;
  const sides: Pair<Call[]> = [tryFallback(callers, []), tryFallback(callers, shipped)];
  const [off, on] = [scoreOf(sides[0]), scoreOf(sides[1])];
  const stepByStep = shipped.map((step, index) => ({
    list: `${index > 0 ? '+ ' : ''}${STEP_NAMES[step]}`,
    ...scoreOf(tryFallback(callers, shipped.slice(0, index + 1))),
  }));
  const verdict =
    `Fallback takes the calls turned away from ${off.refused} to ${on.refused}, and moves ${plural(on.moved, 'phone')} to do so. ` +
    `The cost: ${plural(on.bestEffort, 'call has', 'calls have')} no promise, and ${on.crowdedOut} of the neighbour’s own callers are crowded out.`;
  return {
    seed: STORY_SEED,
    seconds: SECONDS,
    frameSeconds: 1,
    room: ROOM,
    sides,
    scores: [{ list: 'None', ...off }, ...stepByStep],
    captions: [...narrate(sides[1]), closingCaption(SECONDS, verdict)],
    verdict,
  };
}

function narrate(calls: readonly Call[]): Caption[] {
  const travellersIn = (place: Call['landing']): Call[] =>
    calls.filter(({ from, landing }) => from === 'station' && landing === place);
  // The first few come close together, so each caption waits until there are several to point at.
  return [
    ...captionAt(
      { ms: 0 },
      'A train is cancelled',
      `${calls.length} people are about to make a video call, most of them at the station. Its 5G cell can guarantee ${ROOM.station} calls at once.`,
    ),
    ...captionAt(
      travellersIn('station')[ROOM.station - 1],
      'The cell is full',
      'So far both sides are the same. From now on the station’s cell must say no, and on the left that is the end of it.',
    ),
    ...captionAt(
      travellersIn('neighbour')[2],
      'To the neighbour',
      'On the right, a phone that hears the next cell is moved there, and its call is guaranteed after all.',
    ),
    ...captionAt(
      travellersIn('wifi')[2],
      'To Wi-Fi',
      'Others cannot get into the next cell, but are within reach of the station’s Wi-Fi. That takes their calls.',
    ),
    ...captionAt(
      travellersIn('bestEffort')[4],
      'Best effort',
      'Some have nowhere to go. Their calls still start, with no promise of quality, and the app is told so.',
    ),
    ...captionAt(
      calls.find(wasCrowdedOut),
      'The neighbour pays',
      'The next cell has filled with visitors. One of its own callers, who has a place on the left, gets only best effort.',
    ),
  ].sort((a, b) => a.second - b.second);
}
