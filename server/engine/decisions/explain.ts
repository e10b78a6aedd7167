import { formatPct, formatRate, plural } from '@/lib/units';
import { describeBreaches } from '../schemas/metrics';
import { describeRow } from '../schemas/policy-words';
import type { Rates } from '../schemas/primitives';
import type { Unrelieved } from '../schemas/result';
import type {
  AdmissionFacts,
  CongestionFacts,
  Decision,
  DisplacementFacts,
  HandoverFacts,
  ManualFacts,
  NoCapacityFacts,
  OwnDisplacementFacts,
  ThrottleFacts,
  UeLimitFacts,
} from './decision';
import { explainReported } from './explain-reported';
import { did, loadInWords, ordinal, policyInWords, ratesInWords, shortfallInWords } from './words';

const OBSERVED_OUTCOMES: Partial<Record<Decision['kind'], string>> = {
  WOULD_DROP: 'nothing was dropped',
  WOULD_THROTTLE: 'nothing was throttled',
  WOULD_REFUSE: 'it was admitted all the same',
};

const BLIND_SHEDDING = ' The relief could not be estimated, so only a set few go with each report.';

/** A decision in plain sentences, made only from the facts that it carries. They never name a subscriber. */
export function explainDecision(decision: Decision): string {
  const story = explainFacts(decision);
  const outcome = OBSERVED_OUTCOMES[decision.kind];
  return outcome ? `${story} The cell was only observing, so ${outcome}.` : story;
}

function explainFacts(decision: Decision): string {
  const { facts, subject, cell } = decision;
  if ('reported' in facts) return explainReported(decision, facts);
  switch (facts.cause) {
    case 'CONGESTION':
    case 'THROTTLED':
      return explainShedding(decision, facts) + (facts.blind ? BLIND_SHEDDING : '');
    case 'ADMISSION':
      return 'averted' in facts ? explainOwnDisplacement(decision, facts) : explainDisplacement(decision, facts);
    case 'MANUAL':
      return explainManual(decision, facts);
    case 'HANDOVER':
      return `The UE moved from ${facts.fromCell} to ${cell}. ${explainHandover(decision, facts.obstacle)}`;
    case 'BARRED':
      return (
        `${facts.breaches ? describeBreaches(facts.breaches) : loadInWords(facts.load)} had ${cell} at level ${facts.row.level}. ` +
        `${policyInWords(decision)} bars new ${describeRow(facts.row)} at that level. ` +
        `This one ${decision.kind === 'REFUSAL' ? 'would have had' : 'had'} ARP ${facts.effectiveArp.level}.`
      );
    case 'UE_BEARER_LIMIT':
    case 'UE_UM_BEARER_LIMIT':
      return `It needed a bearer of its own. ${explainLimit(decision, facts)}`;
    case 'NO_CAPACITY':
      return explainNoCapacity(decision, facts);
    case 'UNKNOWN_QCI':
      return `${policyInWords(decision)}, which governs ${cell}, has no QCI ${subject.qci}.`;
    case 'INVALID_QOS':
      return subject.wholeSession
        ? `A default bearer cannot be GBR, and QCI ${subject.qci} is.`
        : `QCI ${subject.qci} guarantees a rate, but the flow asked for none in either direction.`;
    case 'WRONG_CELL':
      return `The UE is in ${facts.currentCell}, so it cannot attach in ${cell} without a handover.`;
    case 'RESTORED':
      return `The network did not drop or slow ${subject.service} as it was asked to, so it is back in ${cell}, and is passed over for a while.`;
    case 'PREEMPTED_OTHERS':
    case 'SHARED_PRIORITY':
    case 'CRITICAL':
      return explainAdmission(decision, facts);
  }
}

export function explainUnrelieved(unrelieved: Unrelieved, level: number): string {
  const why = {
    NO_CANDIDATES: 'nothing left matches',
    DROP_LIMIT: 'one report may drop no more',
    BRAKE: 'the brake has stopped shedding',
  }[unrelieved];
  return `Shedding stops at level ${level}: ${why}.`;
}

function explainShedding(decision: Decision, facts: CongestionFacts | ThrottleFacts): string {
  const { row } = facts;
  const opening = `${explainLevel(decision, facts)} ${policyInWords(decision)} lets level ${row.level}`;
  if (facts.cause === 'CONGESTION') {
    const rule =
      row.throttleKbps === undefined
        ? describeRow(row)
        : `${describeRow({ ...row, resourceTypes: ['GBR'] })}, since a guaranteed rate cannot be throttled`;
    return `${opening} drop ${rule}. ${explainPlace(decision, facts)}`;
  }

  const { dlKbps, ulKbps } = decision.subject;
  const freed = { dlKbps: Math.max(0, dlKbps - facts.toKbps), ulKbps: Math.max(0, ulKbps - facts.toKbps) };
  const rule = `${describeRow({ ...row, resourceTypes: ['NON_GBR'] })} to ${formatRate(facts.toKbps)}`;
  return `${opening} throttle ${rule}. ${placeInWords(decision, facts, freed)}`;
}

function explainLevel(
  decision: Decision,
  { load, row, cellLevel, estimatedBeforePct, breaches, cellHeldBy }: CongestionFacts | ThrottleFacts,
): string {
  const { cell } = decision;
  if (breaches) return `${describeBreaches(breaches)} called for level ${row.level} in ${cell}.`;
  if (cellHeldBy) {
    const eased = estimatedBeforePct < load.pct ? `, eased to about ${formatPct(estimatedBeforePct)},` : '';
    return (
      `${describeBreaches(cellHeldBy)} had ${cell} at level ${cellLevel}. ` +
      `${loadInWords(load)}${eased} was not yet below level ${row.level}'s exit.`
    );
  }
  if (row.level === cellLevel) {
    const verb = load.pct >= row.enterPct ? 'put' : 'kept';
    const held =
      verb === 'put' && row.enterHoldSeconds
        ? `, after at least ${plural(row.enterHoldSeconds, 'second')} at ${formatPct(row.enterPct)} or more`
        : '';
    return `${loadInWords(load)} ${verb} ${cell} at level ${cellLevel}${held}.`;
  }
  if (estimatedBeforePct >= load.pct) {
    return `${loadInWords(load)} called for level ${row.level}, while ${cell} waited to leave level ${cellLevel}.`;
  }
  return (
    `${loadInWords(load)} had ${cell} at level ${cellLevel}. ` +
    `Shedding ${did(decision, 'had eased', 'eased')} it to about ${formatPct(estimatedBeforePct)}, which is level ${row.level}.`
  );
}

function explainManual({ subject }: Decision, { by, reason }: ManualFacts): string {
  const what = subject.wholeSession ? 'This default bearer, and so its session, was' : 'This bearer was';
  return `${what} pre-empted by hand${by ? ` by ${by}` : ''}. The reason given was “${reason}”.`;
}

function explainDisplacement(decision: Decision, facts: DisplacementFacts): string {
  const { service, arp } = facts.displacedBy;
  return (
    `${shortfallInWords(decision, facts.shortfall)} for ${service} at ARP ${arp.level}, ` +
    `which may pre-empt GBR bearers of a worse ARP. ${explainPlace(decision, facts)}`
  );
}

function explainOwnDisplacement(
  decision: Decision,
  { displacedBy, averted, bearerEnded }: OwnDisplacementFacts,
): string {
  const need =
    averted.cause === 'NO_CAPACITY'
      ? `${shortfallInWords(decision, averted.shortfall)}.`
      : explainLimit(decision, averted);
  return (
    `The same UE asked for ${displacedBy.service} at ARP ${displacedBy.arp.level}, and there was no room for it. ${need} ` +
    `Self pre-emption lets such a request end the UE's own flows of a worse ARP. ` +
    `This one, ARP ${decision.subject.arp.level}, ${did(decision, 'gave', 'given')} way${bearerEnded ? ' along with its bearer' : ''}.`
  );
}

interface Place {
  readonly rank: number;
  readonly candidates: number;
}

function explainPlace(decision: Decision, place: Place): string {
  const ending = decision.subject.wholeSession
    ? ` It was a default bearer, so its session ${did(decision, 'ended')}.`
    : '';
  return `${placeInWords(decision, place, decision.subject)}${ending}`;
}

function placeInWords(decision: Decision, { rank, candidates }: Place, freed: Rates): string {
  const place = candidates === 1 ? 'the only candidate' : `${ordinal(rank)} of ${plural(candidates, 'candidate')}`;
  return `This one, ARP ${decision.subject.arp.level}, was ${place} and ${did(decision, 'freed')} ${ratesInWords(freed)}.`;
}

function explainHandover(decision: Decision, obstacle: HandoverFacts['obstacle']): string {
  const { qci, gbr } = decision.subject;
  switch (obstacle.cause) {
    case 'NO_CAPACITY':
      return explainNoCapacity(decision, obstacle);
    case 'UE_BEARER_LIMIT':
    case 'UE_UM_BEARER_LIMIT':
      return explainLimit(decision, obstacle);
    case 'QCI_UNSUPPORTED':
      return `${policyInWords(decision)} applies there, and has no ${gbr ? 'GBR' : 'non-GBR'} QCI ${qci}.`;
    case 'SESSION_ENDED':
      return `${policyInWords(decision)} applies there, and cannot carry the default bearer of this one's session.`;
  }
}

function explainLimit(decision: Decision, { cause, limit }: UeLimitFacts): string {
  const slot = cause === 'UE_BEARER_LIMIT' ? 'bearer' : 'UM bearer';
  if (limit === 0) return `${policyInWords(decision)} allows no ${slot}s.`;
  return `${policyInWords(decision)} allows ${plural(limit, slot)} per UE, and this UE had none to spare.`;
}

function explainNoCapacity(decision: Decision, facts: NoCapacityFacts): string {
  const { level } = facts.effectiveArp;
  const held = facts.preemptable.dlKbps + facts.preemptable.ulKbps > 0;
  const obstacle = {
    PREEMPTION_OFF: `${policyInWords(decision)} has pre-emption switched off.`,
    CANNOT_PREEMPT: `This one, ARP ${level}, is not allowed to pre-empt others.`,
    TOO_LITTLE_TO_PREEMPT: held
      ? `Vulnerable GBR bearers worse than this one's ARP ${level} held only ${ratesInWords(facts.preemptable)}, so none was dropped.`
      : `No vulnerable GBR bearer there was worse than this one's ARP ${level}.`,
  }[facts.obstacle];
  return `${shortfallInWords(decision, facts.shortfall)}. ${obstacle}`;
}

function explainAdmission({ subject, cell }: Decision, facts: AdmissionFacts): string {
  const sentences = [`${subject.service} at ARP ${subject.arp.level} was admitted in ${cell}.`];
  if (facts.joinedFlows > 0) {
    sentences.push(
      `It needed no new bearer: it shares one with ${plural(facts.joinedFlows, 'other flow')}, ` +
        `at ARP ${facts.effectiveArp.level}.`,
    );
  } else if (facts.effectiveArp.level < subject.arp.level) {
    sentences.push(`Priority sharing raised it to ARP ${facts.effectiveArp.level}.`);
  }
  if (facts.endedOwnFlows > 0)
    sentences.push(`To let it in, the UE gave up ${plural(facts.endedOwnFlows, 'flow')} of its own.`);
  if (facts.displaced > 0) {
    sentences.push(
      `The GBR budget had too little left, so ${plural(facts.displaced, 'bearer')} of a worse ARP gave way.`,
    );
  }
  return sentences.join(' ');
}
