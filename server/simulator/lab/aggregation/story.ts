import { formatCount, plural } from '@/lib/units';
import { messagesIn, type AggregationStory, type Tally, type Trial } from '@/server/services/schemas/aggregation';
import { STORY_SEED, type Caption, type Pair } from '@/server/services/schemas/lab';
import { SECOND } from '../../model/agenda';
import { sideBySide } from '../narration';
import { gatherNews } from './news';
import { PCRFS, SHIPPED, tryBatching } from './trial';

const SECONDS = 180;
const OTHER_DELAYS_MS = [0, 1_000, 5_000];

/** Three minutes of the town's congestion, reported over Np with aggregation off and on. */
export function playAggregation(): AggregationStory {
  const news = gatherNews(STORY_SEED, SECONDS * SECOND);
  const trial = (maxDelayMs: number | null): Trial => tryBatching(news, SECONDS, maxDelayMs);
  const [off, on] = [trial(null), trial(SHIPPED.maxDelayMs)];
  const others = [on, ...OTHER_DELAYS_MS.map(trial)].sort((a, b) => Number(a.maxDelayMs) - Number(b.maxDelayMs));
  const verdict =
    `The same news takes ${plural(messagesIn(on.total), 'message')} instead of ${formatCount(messagesIn(off.total))}. ` +
    `The cost is delay: a report waits ${Math.round(on.meanWaitMs)} ms on average, and ${on.longestWaitMs} ms at most.`;
  const captions = [...narrate([off, on]), { second: SECONDS, title: 'The gain and its cost', text: verdict }];
  return {
    seed: STORY_SEED,
    seconds: SECONDS,
    frameSeconds: 1,
    sides: [off, on],
    trials: [off, ...others],
    captions,
    verdict,
  };
}

function narrate([off, on]: Pair<Trial>): Caption[] {
  const laterReports = ({ reports, first }: Tally): number => reports - first;
  const firsts = steepest(off, ({ first }) => first);
  const burst = steepest(on, laterReports);
  const messages = rise(on, messagesIn, burst) - rise(on, ({ first }) => first, burst);
  const reports = rise(on, laterReports, burst);
  return [
    {
      second: 0,
      title: 'A busy town',
      text: `${PCRFS} policy servers (PCRFs) must hear of every session in a congested cell. Each dot is one message to them.`,
    },
    {
      second: firsts,
      title: 'First reports go alone',
      text: `${plural(
        rise(off, ({ first }) => first, firsts),
        'session is',
        'sessions are',
      )} reported for the first time. Only the answer says which PCRF has a session, so these cannot share a message.`,
    },
    {
      second: burst,
      title: 'A cell changes level',
      ...sideBySide(
        [reports, messages],
        (count) => `${plural(reports, 'later report')} take ${plural(count, 'message')}`,
      ),
    },
  ].sort((a, b) => a.second - b.second);
}

/** How much a count grows in one second. */
function rise({ frames }: Trial, count: (tally: Tally) => number, second: number): number {
  const [before, after] = [frames[second - 1], frames[second]];
  return before && after ? count(after) - count(before) : 0;
}

/** The last second is left out, since it has a caption of its own. */
function steepest(trial: Trial, count: (tally: Tally) => number): number {
  const rises = Array.from({ length: SECONDS }, (_, second) => rise(trial, count, second));
  return rises.indexOf(Math.max(...rises));
}
