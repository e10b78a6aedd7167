import {
  formatMinutes,
  type Caption,
  type Frame,
  type Narration,
  type Pair,
  type SideOutcome,
} from '@/server/services/schemas/lab';
import { Random } from '../../model/random';
import { DOWNLINK_MIX, PUBLIC_EMERGENCY_CALL, type Popular } from '../../model/services';
import { compared, countOf, Footage, sideBySide, whoGivesWay } from '../narration';
import { wishFor, type Person, type Script, type Story, type Wish } from '../story';

const CROWD = 200;
const SECONDS = 20 * 60;
const EMERGENCY_CALLS_AT = [540, 660, 780];
/** Its GBR budget is ample, so that the story is about load alone. */
const CELL = {
  id: 'Stadium',
  dlKbps: 160_000,
  ulKbps: 50_000,
  gbrDlKbps: 90_000,
  gbrUlKbps: 35_000,
  policy: 'default',
};

function spectatorsShare(service: Popular): number {
  return service.device === 'sensor' || service === PUBLIC_EMERGENCY_CALL ? 0 : service.share;
}

/** The stands fill row by row. From then until leaving, one thing follows another with a pause between. */
function spectator(seed: number, seat: number): Person {
  const random = new Random(seed, 'spectator', seat);
  const leavesAt = random.between(900, SECONDS - 20);
  const wishes: Wish[] = [];
  for (let at = Math.max(0, 2.6 * seat - random.between(40, 160)); at < leavesAt - 30;) {
    const to = Math.min(leavesAt, at + random.between(90, 270));
    wishes.push(wishFor(random.pickWeighted(DOWNLINK_MIX, spectatorsShare), at, to, random));
    at = to + random.between(10, 90);
  }
  return { wishes };
}

function write(seed: number): Script {
  const random = new Random(seed, 'callers');
  const crowd = Array.from({ length: CROWD }, (_, seat) => spectator(seed, seat));
  const callers = EMERGENCY_CALLS_AT.map((at): Person => ({
    featured: 'caller',
    wishes: [wishFor(PUBLIC_EMERGENCY_CALL, at, at + 180, random)],
  }));
  return { seed, cell: CELL, seconds: SECONDS, frameSeconds: 5, people: [...crowd, ...callers] };
}

function situation({ loadPct, people }: Frame): string {
  const crowd = people.slice(0, CROWD);
  const load = `the load is ${Math.ceil(loadPct)}%`;
  if (loadPct <= 100) return `${load}: ${whoGivesWay(crowd)}`;
  return `${load}: ${countOf(crowd, 'served', 'slowed')} people share an overloaded cell`;
}

function narrate(script: Script, sides: Pair<SideOutcome>): Narration {
  const footage = new Footage(script, sides);
  const givesWay = footage.first(({ people }) => countOf(people, 'slowed', 'dropped', 'refused') > 0);
  const overloads = footage.first(({ loadPct }) => loadPct > 100);
  const keySecond = footage.highest(({ loadPct }) => loadPct);
  const moments = new Map([
    [givesWay, 'The first to give way'],
    [overloads, 'More than the cell can carry'],
    [keySecond, 'The busiest moment'],
  ]);
  const overload = compared(sides, ({ score }) => formatMinutes(score.overloadSeconds));
  const affected = compared(sides, ({ score }) => score.subscribersAffected);
  const verdict = `Minutes in overload: ${overload}. The price, in people slowed, dropped or refused: ${affected}.`;
  const captions: Caption[] = [
    {
      second: 0,
      title: 'The gates are open',
      text: `${CROWD} people are coming, and they all share one cell. Each dot is one of them, wanting the same things at the same times on both sides.`,
    },
    ...[...moments].flatMap(([second, title]) =>
      second ? [{ second, title, ...sideBySide(footage.at(second), situation) }] : [],
    ),
    { second: SECONDS, title: 'The crowd has gone', text: verdict },
  ];
  return { captions, verdict, keySecond };
}

export const STADIUM: Story = { changes: [{ levels: [] }, {}], write, narrate };
