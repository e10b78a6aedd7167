import { listInWords } from '@/lib/units';
import type { Frame, Narration, Pair, SideOutcome } from '@/server/services/schemas/lab';
import { Random } from '../../model/random';
import { RESPONDER_EMERGENCY_CALL } from '../../model/services';
import { compared, Footage, sideBySide } from '../narration';
import { serviceNamed, wishFor, type Script, type Story } from '../story';

const SECONDS = 60;
const KIT = [
  { service: serviceNamed('Push-to-talk'), from: 3 },
  { service: serviceNamed('Body camera'), from: 7 },
  { service: serviceNamed('Liaison channel'), from: 11 },
];
const KIT_ON_AT = 12;
const CALL_SECONDS = 22;
const CELL = { id: 'Street', dlKbps: 100_000, ulKbps: 36_000, gbrDlKbps: 26_000, gbrUlKbps: 14_000, policy: 'default' };

function callTimeOf(seed: number): number {
  return Math.round(new Random(seed, 'call').between(23, 28));
}

/** The cell is empty but for this radio: nothing is short except its own bearers. */
function write(seed: number): Script {
  const random = new Random(seed, 'radio');
  const callsAt = callTimeOf(seed);
  const wishes = [
    ...KIT.map(({ service, from }) => wishFor(service, from, SECONDS + 1, random)),
    wishFor(RESPONDER_EMERGENCY_CALL, callsAt, callsAt + CALL_SECONDS, random),
  ];
  return {
    seed,
    cell: CELL,
    seconds: SECONDS,
    frameSeconds: 1,
    people: [{ featured: 'responder', wishes }],
    closeUp: 0,
  };
}

function fateOfCall({ radio }: Frame): string {
  const carrier = radio?.bearers.find(({ flows }) => flows.some(({ emergency }) => emergency));
  if (!radio || !carrier)
    return `the call is refused: ${radio?.lost.find(({ emergency }) => emergency)?.why ?? 'it has no bearer'}`;
  const ended = radio.lost.filter(({ fate }) => fate === 'dropped').map(({ service }) => service.toLowerCase());
  const joined = carrier.flows.filter(({ emergency }) => !emergency).map(({ service }) => service.toLowerCase());
  const how =
    joined.length > 0
      ? `the call joins ${listInWords(joined)} on one bearer, which now has priority ${carrier.arp}`
      : 'the call gets a bearer of its own';
  return `${how}, and ${ended.length > 0 ? listInWords(ended) : 'nothing'} is cut off`;
}

function narrate(script: Script, sides: Pair<SideOutcome>): Narration {
  const footage = new Footage(script, sides);
  const callsAt = callTimeOf(script.seed);
  const hangsUpAt = callsAt + CALL_SECONDS;
  const inUse = compared(footage.at(KIT_ON_AT), ({ radio }) => radio?.bearers.filter(({ um }) => um).length ?? 0);
  const call = sideBySide(footage.at(callsAt), fateOfCall);
  const talkPriority = ({ radio }: Frame): string => {
    const bearer = radio?.bearers.find(({ flows }) => flows.some(({ service }) => service === 'Push-to-talk'));
    return bearer ? `the bearer of push-to-talk has priority ${bearer.arp}` : 'push-to-talk has no bearer';
  };
  const captions = [
    {
      second: 0,
      title: 'A firefighter switches on',
      text: 'A bearer is a lane between a radio and the network. A radio has only a few lanes for live voice and video.',
    },
    {
      second: KIT_ON_AT,
      title: 'The lanes fill',
      text: `Talking, filming and listening to the police each take one. Live bearers in use: ${inUse}.`,
    },
    { second: callsAt, title: 'The emergency button', ...call },
    { second: hangsUpAt, title: 'The call is over', ...sideBySide(footage.at(hangsUpAt), talkPriority) },
  ];
  return { captions, verdict: call.text, keySecond: callsAt };
}

/** Self pre-emption would let the call in by ending another flow, and so hide what sharing does. */
export const RADIO: Story = {
  changes: [{ selfPreemption: false, prioritySharing: false }, { selfPreemption: false }],
  write,
  narrate,
};
