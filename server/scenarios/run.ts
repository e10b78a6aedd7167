import { apply, createNetwork, viewAllBearers, type BearerView, type Command, type Result } from '../engine';
import { checkBearers, checkResult, type Mismatch } from './check';
import { describeCommand } from './narrate';
import type { Scenario } from './scenario';

export interface ScenarioRun {
  readonly steps: readonly { readonly command: Command; readonly result: Result }[];
  readonly bearers: readonly BearerView[];
  readonly mismatches: readonly Mismatch[];
}

export function runScenario(scenario: Scenario): ScenarioRun {
  const network = createNetwork(scenario.policies, scenario.cells);
  const steps = scenario.steps.map((step) => ({ ...step, result: apply(network, step.command) }));
  const bearers = viewAllBearers(network);

  const resultMismatches = steps.flatMap(({ command, result, expected }, index) =>
    expected ? checkResult(`command ${index + 1} (${describeCommand(command)})`, result, expected) : [],
  );
  const bearerMismatches = scenario.expectedBearers ? checkBearers(bearers, scenario.expectedBearers) : [];
  return { steps, bearers, mismatches: [...resultMismatches, ...bearerMismatches] };
}
