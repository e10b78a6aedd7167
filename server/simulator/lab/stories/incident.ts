import type { Frame, Narration, Pair, SideOutcome } from '@/server/services/schemas/lab';
import { Random } from '../../model/random';
import type { Mix } from '../../model/services';
import { compared, countOf, Footage, sideBySide } from '../narration';
import { serviceNamed, wishFor, type Person, type Script, type Story } from '../story';

const CROWD = 160;
const RESPONDERS = 8;
const SECONDS = 10 * 60;
const [INCIDENT_AT, CROWD_CALLING_AT, RESPONDERS_AT, ALL_THERE_AT, EASING_AT] = [40, 160, 240, 340, 460];
/** Roomy but for its GBR budget, so that the story is about admission alone. */
const CELL = { id: 'Square', dlKbps: 100_000, ulKbps: 36_000, gbrDlKbps: 26_000, gbrUlKbps: 10_000, policy: 'default' };

const REACTIONS: Mix = [
  { ...serviceNamed('Voice call'), share: 52 },
  { ...serviceNamed('Video call'), share: 26 },
  { ...serviceNamed('Web'), share: 22 },
];
const KIT = [serviceNamed('Push-to-talk'), serviceNamed('Body camera')];

/** A few are on the phone already. The rest start within two minutes, and all stay on. */
function bystander(seed: number, index: number): Person {
  const random = new Random(seed, 'bystander', index);
  const service = random.pickWeighted(REACTIONS, ({ share }) => share);
  const from = random.chance(0.1) ? 0 : random.between(INCIDENT_AT, CROWD_CALLING_AT);
  return { wishes: [wishFor(service, from, random.between(EASING_AT, SECONDS - 10), random)] };
}

function responder(seed: number, index: number): Person {
  const random = new Random(seed, 'responder', index);
  const from = RESPONDERS_AT + ((ALL_THERE_AT - RESPONDERS_AT) * (index + random.between(0, 0.5))) / RESPONDERS;
  return { featured: 'responder', wishes: KIT.map((service) => wishFor(service, from, SECONDS + 1, random)) };
}

function write(seed: number): Script {
  const crowd = Array.from({ length: CROWD }, (_, index) => bystander(seed, index));
  const responders = Array.from({ length: RESPONDERS }, (_, index) => responder(seed, index));
  return { seed, cell: CELL, seconds: SECONDS, frameSeconds: 2, people: [...crowd, ...responders] };
}

function narrate(script: Script, sides: Pair<SideOutcome>): Narration {
  const footage = new Footage(script, sides);
  const taken = compared(footage.at(CROWD_CALLING_AT), ({ budgetPct }) => `${Math.ceil(budgetPct)}%`);
  const equipped = ({ people }: Frame): string =>
    `${countOf(people.slice(CROWD), 'served')} of ${RESPONDERS} responders have both radio and camera, and ` +
    `${countOf(people.slice(0, CROWD), 'dropped', 'refused')} bystanders have no connection`;
  const served = compared(sides, ({ score }) => `${score.criticalServed} of ${score.criticalCalls}`);
  const dropped = compared(sides, ({ score }) => score.costs.reduce((sum, cost) => sum + cost.dropped, 0));
  const verdict = `Critical calls served: ${served}. The price, in connections cut off: ${dropped}.`;
  const captions = [
    {
      second: 0,
      title: 'An accident in the square',
      text: `${CROWD} people are about to reach for their phones. Calls need room that the cell reserves for them, and there is only so much.`,
    },
    { second: CROWD_CALLING_AT, title: 'Everyone is calling', text: `The room for calls is taken up: ${taken}.` },
    {
      second: RESPONDERS_AT,
      title: 'The responders arrive',
      text: `Each of the ${RESPONDERS} needs a radio channel and a body camera. In a full cell, they get in only if a less urgent call is ended for them. That is pre-emption.`,
    },
    { second: ALL_THERE_AT, title: 'Who got through', ...sideBySide(footage.at(ALL_THERE_AT), equipped) },
    { second: SECONDS, title: 'The crowd has gone', text: verdict },
  ];
  return { captions, verdict, keySecond: ALL_THERE_AT };
}

export const INCIDENT: Story = { changes: [{ preemption: false, selfPreemption: false }, {}], write, narrate };
