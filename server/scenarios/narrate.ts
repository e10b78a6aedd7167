import { formatPct, plural } from '@/lib/units';
import { explainDecision, explainUnrelieved, type Command, type Decision, type Result } from '../engine';
import type { ScenarioRun } from './run';
import type { Scenario } from './scenario';

/** These refusals decide nothing about a subscriber, so they come with no explanation of their own. */
const MISADDRESSED: Partial<Record<NonNullable<Result['reason']>, string>> = {
  UNKNOWN_CELL: 'There is no such cell.',
  UNKNOWN_SESSION: 'No live session has that id.',
  UNKNOWN_FLOW: 'No live flow has that id.',
  UNKNOWN_UE: 'That UE has no live session.',
  DUPLICATE_ID: 'That id is already live.',
};

export function describeCommand(command: Command): string {
  switch (command.op) {
    case 'attach':
      return `attach ${command.session} in ${command.cell}, QCI ${command.qci}, ARP ${command.arp.level}`;
    case 'request':
      return `request ${command.flow} on ${command.session}, QCI ${command.qci}, ARP ${command.arp.level}`;
    case 'modify':
    case 'release':
      return `${command.op} ${command.flow}`;
    case 'detach':
      return `detach ${command.session}`;
    case 'handover':
      return `handover ${command.ue} to ${command.cell}`;
    case 'report':
      return `report ${command.cell}`;
    case 'tick':
      return 'tick';
    case 'preempt':
      return `preempt ${command.bearer}`;
  }
}

function describeOutcome({ reason, bearer, level = 0, assessment }: Result): string {
  if (reason) return `refused, ${reason}`;
  if (!assessment) return bearer ? `ok, bearer ${bearer}` : 'ok';
  const { dlPct, ulPct } = assessment.load;
  return `ok, level ${level} at ${formatPct(dlPct)} down and ${formatPct(ulPct)} up`;
}

function describeDecision(decision: Decision): string {
  const { kind, subject, facts } = decision;
  const lead =
    kind === 'DROP' && subject.bearer ? `Dropped ${subject.bearer} (${subject.service}), ${facts.cause}: ` : '';
  return lead + explainDecision(decision);
}

function explainResult({ decisions, reason, unrelieved, assessment }: Result): string[] {
  const lines = decisions.map(describeDecision);
  const slip = reason && MISADDRESSED[reason];
  if (slip) lines.push(slip);
  if (unrelieved && assessment) lines.push(explainUnrelieved(unrelieved, assessment.remainingLevel));
  return lines;
}

function summarise(scenario: Scenario, { steps, bearers, mismatches }: ScenarioRun): string {
  const refused = steps.filter(({ result }) => result.outcome === 'refused').length;
  const dropped = steps.reduce((count, { result }) => count + result.dropped.length, 0);
  const counts =
    `${plural(steps.length, 'command')}, ${plural(refused, 'refusal')}, ${plural(dropped, 'drop')}; ` +
    `${plural(bearers.length, 'bearer')} live at the end.`;
  if (mismatches.length > 0) return `${counts} ${plural(mismatches.length, 'expectation')} failed.`;
  const expectsAnything = scenario.expectedBearers ?? scenario.steps.some(({ expected }) => expected);
  return expectsAnything ? `${counts} Every expectation holds.` : counts;
}

/** The run as lines for a person to read. */
export function narrate(scenario: Scenario, run: ScenarioRun): string[] {
  const width = String(run.steps.length).length;
  const story = run.steps.flatMap(({ command, result }, index) => [
    `${String(index + 1).padStart(width)}. ${describeCommand(command)}: ${describeOutcome(result)}`,
    ...explainResult(result).map((line) => `${' '.repeat(width + 4)}${line}`),
  ]);
  return [...(scenario.title ? [scenario.title, ''] : []), ...story, '', summarise(scenario, run)];
}
