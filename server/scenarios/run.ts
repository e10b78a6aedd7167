import { bearersOf, createNetwork, setControls, viewAllBearers, viewBearer } from '../engine';
import type { BearerView } from '../engine';
import { applyCommand, UserPlane, type AnyCommand, type PlaneResult } from '../flows';
import { repeatableCrypto } from '../crypto/flow-tokens';
import { checkBearers, checkResult, type Mismatch } from './check';
import { describeCommand } from './narrate';
import type { Scenario } from './scenario';

export interface PlayedStep {
  readonly command: AnyCommand;
  readonly result: PlaneResult;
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
  const plane = new UserPlane(network, repeatableCrypto(), scenario.flowRules);
  const steps = scenario.steps.map(({ command, expected }) => ({ expected, ...play(plane, command) }));
  const bearers = viewAllBearers(network);

  const resultMismatches = steps.flatMap(({ command, result, expected }, index) =>
    expected ? checkResult(`command ${index + 1} (${describeCommand(command)})`, result, expected) : [],
  );
  const bearerMismatches = scenario.expectedBearers ? checkBearers(bearers, scenario.expectedBearers) : [];
  return { steps, bearers, mismatches: [...resultMismatches, ...bearerMismatches] };
}

function play(plane: UserPlane, command: AnyCommand): PlayedStep {
  const { network } = plane;
  const throttled = [...network.cells.values()].flatMap((cell) => [...cell.throttledBearers]);
  const result = applyCommand(plane, command);
  const restored = throttled.flatMap(({ ue: imsi, serial, capKbps = 0 }) => {
    const ue = network.ues.get(imsi);
    const bearer = ue && bearersOf(ue).find((each) => each.serial === serial);
    return bearer && (bearer.capKbps ?? Infinity) > capKbps ? [viewBearer(bearer, ue.cell)] : [];
  });
  return { command, result, restored };
}
