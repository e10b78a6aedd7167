import { apply, bearersOf, createNetwork, setControls, viewAllBearers, viewBearer } from '../engine';
import type { BearerView, Command, Network, Result } from '../engine';
import { checkBearers, checkResult, type Mismatch } from './check';
import { describeCommand } from './narrate';
import type { Scenario } from './scenario';

export interface PlayedStep {
  readonly command: Command;
  readonly result: Result;
  /** Throttled bearers that it gave more, or all, of their rate back. No result tells of those. */
  readonly restored: readonly BearerView[];
}

export interface ScenarioRun {
  readonly steps: readonly PlayedStep[];
  readonly bearers: readonly BearerView[];
  readonly mismatches: readonly Mismatch[];
}

export function runScenario(scenario: Scenario): ScenarioRun {
  const network = createNetwork(scenario.policies, scenario.cells);
  setControls(network, scenario.controls);
  network.silentAfterMs = scenario.silentAfterMs;
  const steps = scenario.steps.map(({ command, expected }) => ({ expected, ...play(network, command) }));
  const bearers = viewAllBearers(network);

  const resultMismatches = steps.flatMap(({ command, result, expected }, index) =>
    expected ? checkResult(`command ${index + 1} (${describeCommand(command)})`, result, expected) : [],
  );
  const bearerMismatches = scenario.expectedBearers ? checkBearers(bearers, scenario.expectedBearers) : [];
  return { steps, bearers, mismatches: [...resultMismatches, ...bearerMismatches] };
}

function play(network: Network, command: Command): PlayedStep {
  const throttled = [...network.cells.values()].flatMap((cell) => [...cell.throttledBearers]);
  const result = apply(network, command);
  const restored = throttled.flatMap(({ ue: imsi, serial, capKbps = 0 }) => {
    const ue = network.ues.get(imsi);
    const bearer = ue && bearersOf(ue).find((each) => each.serial === serial);
    return bearer && (bearer.capKbps ?? Infinity) > capKbps ? [viewBearer(bearer, ue.cell)] : [];
  });
  return { command, result, restored };
}
