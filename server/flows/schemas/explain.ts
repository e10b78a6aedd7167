import { listInWords, plural } from '@/lib/units';
import { ACCESS_NAMES } from '@/server/engine/schemas/cell';
import { PLANE_REASONS } from '@/server/engine/schemas/result';
import { filterInWords, stepInWords } from '@/server/filters/schemas/words';
import type { PathStep } from './facts';
import type { FlowReport, LostFlow, PlaneResult, TraceStep, Trigger, Verdict } from './result';
import {
  CLASSIFIER_WORDS,
  CUT_WORDS,
  ENDING_WORDS,
  OBSTACLE_WORDS,
  PATH_STEP_WORDS,
  TOKEN_WORDS,
  WAY_WORDS,
} from './words';

// Sentences are made only from stored facts, and never name a subscriber.

const lowered = (words: string): string => words.replace(/^[A-Z](?![A-Z]|oS)/, (initial) => initial.toLowerCase());

function explainPathStep({ step, cell = '', access, obstacle }: PathStep): string {
  const because = obstacle && `because ${OBSTACLE_WORDS[obstacle]}`;
  if (step === 'BEST_EFFORT') {
    return because ? `Best effort was ruled out, ${because}.` : 'It runs as best effort, and the application was told.';
  }
  if (!access) return `${PATH_STEP_WORDS[step]} was no help, ${because ?? ''}.`;
  const place = `${cell} (${ACCESS_NAMES[access]})`;
  if (step === 'SERVING_CELL') return because ? `${place} refused it, ${because}.` : `${place} admitted it.`;
  return because ? `${place} was passed over, ${because}.` : `The UE was moved to ${place}, which admitted it.`;
}

export function explainFlow({ policy, way, reason, cuts, path, gateway, messages, messagesSaved }: FlowReport): string {
  return [
    `${policy} was ${way === 'PRE_AUTHORISED' ? 'pre-authorised' : `asked for ${lowered(WAY_WORDS[way])}`}.`,
    cuts.length > 0 && `The subscriber's profile cut ${listInWords(cuts.map((cut) => CUT_WORDS[cut]))}.`,
    reason && path.length === 0 && `It was refused, because ${OBSTACLE_WORDS[reason]}.`,
    ...path.map(explainPathStep),
    !reason && `Its gateway is ${gateway}.`,
    messagesSaved > 0 &&
      `With no round trip to the core, it took ${plural(messages, 'message')} in place of ${messages + messagesSaved}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function explainVerdict({ fate, by, policy, token }: Verdict, bearerId: number | undefined): string {
  if (fate === 'REJECTED') return `The packet is rejected: its token is ${TOKEN_WORDS[token ?? 'FORGED']}.`;
  if (fate === 'SHUT') return `The downlink of ${policy ?? 'its flow'} is shut until a valid uplink packet is seen.`;
  if (by === 'DEFAULT_BEARER') return 'Nothing claims the packet, so it rides the default bearer.';
  const under = policy === undefined ? '' : `, under ${policy}`;
  return `The packet rides bearer ${bearerId ?? ''}${under}, decided by ${lowered(CLASSIFIER_WORDS[by]).replace(/^(?!the)/, 'the ')}.`;
}

function explainTrigger({ way, packetsToGo, held }: Trigger): string {
  if (held) return 'That was refused or taken away just now, so it is not asked for again yet.';
  if (way === 'PRE_AUTHORISED')
    return 'That is pre-authorised, so this packet starts its flow, and rides it if it is admitted.';
  if (packetsToGo > 0)
    return `It runs as best effort until it is detected, after ${plural(packetsToGo, 'more packet')}.`;
  return 'This packet makes the core set up its flow, and goes on meanwhile without it.';
}

export function explainTraceStep({
  by,
  outcome,
  token,
  qfi,
  trials = [],
  entry,
  policy = '',
  trigger,
}: TraceStep): string {
  const matched = outcome === 'MATCH';
  const mapped = `gives it to ${policy}${matched ? '.' : ', which has no flow yet.'}${trigger ? ` ${explainTrigger(trigger)}` : ''}`;
  switch (by) {
    case 'TOKEN':
      if (!token) return 'It carries no token.';
      return `Its token is ${TOKEN_WORDS[token]}${matched ? `, and bound to ${policy}` : ''}.`;
    case 'SENDER':
      return matched ? 'The UE chose its bearer.' : 'No bearer was chosen for it.';
    case 'LABEL':
      if (qfi === undefined) return 'It carries no flow label.';
      if (entry !== undefined) return `It carries QFI ${qfi}, and the QoS map ${mapped}`;
      return matched ? `QFI ${qfi} is the label of ${policy}.` : `QFI ${qfi} means nothing in this session.`;
    case 'FILTER': {
      const filter = trials.at(-1)?.filter;
      if (!filter) return 'There is no filter to try.';
      if (!matched) return `${plural(trials.length, 'filter')} tried, and none matches.`;
      return `The filter of precedence ${filter.precedence} matches: ${filterInWords(filter.components, filter.direction)}.`;
    }
    case 'DESCRIPTOR':
      if (outcome === 'ABSENT') return 'There is no descriptor to try.';
      return matched
        ? `A descriptor that came with ${policy} matches.`
        : 'No descriptor that came with a flow matches.';
    case 'MAP':
      if (entry !== undefined) return `Entry ${entry + 1} of the QoS map ${mapped}`;
      return outcome === 'ABSENT' ? 'No QoS map applies.' : 'No entry of the QoS map matches.';
    case 'OWN_POLICY':
      return matched ? `The session's own policy, ${policy}, takes the rest.` : 'The session has no policy of its own.';
    case 'DEFAULT_BEARER':
      return 'The default bearer takes the rest.';
  }
}

function explainLoss({ policy, cause, bestEffort }: LostFlow): string {
  const sequel = bestEffort ? ' It goes on as best effort, and the application was told.' : '';
  return `${policy}: ${lowered(ENDING_WORDS[cause])}.${sequel}`;
}

/** What the user plane did about a command. Nothing for one that the engine dealt with alone. */
export function explainPlaneResult(result: PlaneResult): string[] {
  const { reason, bearer, flow, packet, learning = [], lostFlows = [], faults } = result;
  const isOurs = reason !== undefined && PLANE_REASONS.some((each) => each === reason) && !flow;
  const refusal = faults?.map(({ message }) => message).join(' ') ?? (reason && OBSTACLE_WORDS[reason]);
  return [
    ...(flow ? [explainFlow(flow)] : []),
    ...(packet ? [explainVerdict(packet, Number(bearer?.split('/')[1]))] : []),
    ...learning.map(stepInWords),
    ...lostFlows.map(explainLoss),
    ...(isOurs ? [`Refused: ${lowered(refusal ?? '').replace(/\.$/, '')}.`] : []),
  ];
}
