import { formatPct, formatRate, plural } from '@/lib/units';
import { describeBreaches, explainDecision, explainUnrelieved } from '../engine';
import type { Assessment, BearerView, Decision, Ignored, Result } from '../engine';
import { explainPlaneResult, type AnyCommand } from '../flows';
import type { PlayedStep, ScenarioRun } from './run';
import type { Scenario } from './scenario';

/** These refusals decide nothing about a subscriber, so they come with no explanation of their own. */
const MISADDRESSED: Partial<Record<NonNullable<Result['reason']>, string>> = {
  UNKNOWN_CELL: 'There is no such cell.',
  UNKNOWN_SESSION: 'No live session has that id.',
  UNKNOWN_FLOW: 'No live flow has that id.',
  UNKNOWN_UE: 'That UE has no live session.',
  DUPLICATE_ID: 'That id is already live.',
  UNKNOWN_QCI: "That cell only observes, so it may drop nothing, and its policy cannot carry one of the UE's bearers.",
  UNKNOWN_BEARER: 'No live bearer has that name.',
  PROTECTED: 'It is on a protected APN, or it or a bearer that would end with it is not vulnerable.',
  OBSERVING: 'Its cell only observes, so nothing may be dropped there.',
};

const IGNORED: Record<Ignored, string> = {
  NOT_NEWER: 'The cell already has a measurement at least as new.',
  TOO_OLD: 'It was measured too long ago to act on.',
  IN_THE_FUTURE: 'Its time of measurement is over a minute ahead.',
};

export function describeCommand(command: AnyCommand): string {
  switch (command.op) {
    case 'attach':
      return `attach ${command.session} in ${command.cell}, QCI ${command.qci}, ARP ${command.arp.level}`;
    case 'request':
      return `request ${command.flow} on ${command.session}, QCI ${command.qci}, ARP ${command.arp.level}`;
    case 'modify':
    case 'release':
    case 'renewTokens':
      return `${command.op} ${command.flow}`;
    case 'detach':
      return `detach ${command.session}`;
    case 'handover':
      return `handover ${command.ue} to ${command.cell}`;
    case 'report':
      return `report ${command.cell}`;
    case 'restore':
      return `restore on ${command.session}`;
    case 'notify':
      return `notify of ${plural(command.levels.length, 'level')} from ${command.by}`;
    case 'tick':
      return command.at ? `tick at ${command.at}` : 'tick';
    case 'preempt':
      return `preempt ${command.bearer}`;
    case 'connect':
      return `connect ${command.session} to ${command.dataNetwork} in ${command.cell}`;
    case 'hear':
      return `hear ${plural(command.cells.length, 'cell')} at ${command.ue}`;
    case 'requestPolicy':
      return `requestPolicy ${command.policy} for ${command.flow} on ${command.session}`;
    case 'packet':
      return `packet on ${command.session}, ${command.direction}`;
    case 'rotateKey':
      return command.op;
    case 'writeFilters':
    case 'removeFilters':
    case 'learn':
    case 'reportFilters':
    case 'mirrorRx':
      return `${command.op} on ${command.session}`;
  }
}

function describeOutcome({ reason, ignored, bearer, level = 0, assessment }: Result): string {
  if (reason) return `refused, ${reason}`;
  if (ignored) return `ignored, ${ignored}`;
  if (!assessment) return bearer ? `ok, bearer ${bearer}` : 'ok';
  const { dlPct, ulPct } = assessment.load;
  return `ok, level ${level} at ${formatPct(dlPct)} down and ${formatPct(ulPct)} up`;
}

const VERBS: Partial<Record<Decision['kind'], string>> = {
  DROP: 'Dropped',
  THROTTLE: 'Throttled',
  WOULD_DROP: 'Would have dropped',
  WOULD_THROTTLE: 'Would have throttled',
};

function leadOf({ kind, subject, facts }: Decision): string {
  if (kind === 'WOULD_REFUSE') return `Would have refused it, ${facts.cause}: `;
  const verb = VERBS[kind];
  if (!verb || !subject.bearer) return '';
  const target = 'averted' in facts ? `flow ${subject.flows.join()} on ${subject.bearer}` : subject.bearer;
  return `${verb} ${target} (${subject.service})${facts.cause === 'THROTTLED' ? '' : `, ${facts.cause}`}: `;
}

function describeLevelChange({ cell, level, previousLevel, silent }: Assessment): string {
  if (silent) return `Reports stopped, and ${cell} went from level ${previousLevel} to level 0.`;
  return `A hold ran out, and ${cell} went from level ${previousLevel} to level ${level}.`;
}

function describeRestoring({ bearer, throttledToKbps }: BearerView): string {
  return `Restored ${bearer} ${throttledToKbps === undefined ? 'in full' : `to ${formatRate(throttledToKbps)}`}.`;
}

function explainStep({ result, restored }: PlayedStep): string[] {
  const { decisions, reason, ignored, assessment, levelChanges = [] } = result;
  const lines = [
    ...levelChanges.map(describeLevelChange),
    ...decisions.map((each) => leadOf(each) + explainDecision(each)),
    ...explainPlaneResult(result),
  ];
  const slip = reason && decisions.length === 0 && !result.flow && MISADDRESSED[reason];
  if (slip) lines.push(slip);
  if (ignored) lines.push(IGNORED[ignored]);
  if (assessment?.breaches && decisions.length === 0)
    lines.push(`${describeBreaches(assessment.breaches)} held it there.`);
  if (assessment?.level && assessment.load.predatesShedding) {
    lines.push('It was measured before the cell last shed, so nobody is shed for it.');
  }
  for (const { unrelieved, remainingLevel } of assessment ? [assessment] : levelChanges) {
    if (unrelieved) lines.push(explainUnrelieved(unrelieved, remainingLevel));
  }
  return [...lines, ...restored.map(describeRestoring)];
}

function summarise(scenario: Scenario, { steps, bearers, mismatches }: ScenarioRun): string {
  const refused = steps.filter(({ result }) => result.outcome === 'refused').length;
  const dropped = steps.reduce((count, { result }) => count + result.dropped.length, 0);
  const throttled = steps.reduce((count, { result }) => count + (result.throttled?.length ?? 0), 0);
  const throttles = throttled > 0 ? `, ${plural(throttled, 'throttle')}` : '';
  const counts =
    `${plural(steps.length, 'command')}, ${plural(refused, 'refusal')}, ${plural(dropped, 'drop')}${throttles}; ` +
    `${plural(bearers.length, 'bearer')} live at the end.`;
  if (mismatches.length > 0) return `${counts} ${plural(mismatches.length, 'expectation')} failed.`;
  const expectsAnything = scenario.expectedBearers ?? scenario.steps.some(({ expected }) => expected);
  return expectsAnything ? `${counts} Every expectation holds.` : counts;
}

/** The run as lines for a person to read. */
export function narrate(scenario: Scenario, run: ScenarioRun): string[] {
  const width = String(run.steps.length).length;
  const story = run.steps.flatMap((step, index) => [
    `${String(index + 1).padStart(width)}. ${describeCommand(step.command)}: ${describeOutcome(step.result)}`,
    ...explainStep(step).map((line) => `${' '.repeat(width + 4)}${line}`),
  ]);
  return [...(scenario.title ? [scenario.title, ''] : []), ...story, '', summarise(scenario, run)];
}
