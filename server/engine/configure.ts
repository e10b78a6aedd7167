import { releaseBrake } from './rules/brake';
import { canCarry } from './rules/policy-fit';
import { settle } from './rules/settle';
import { withoutCaps } from './rules/throttling';
import type { Cell } from './schemas/cell';
import type { Controls } from './schemas/controls';
import type { Policy } from './schemas/policy';
import type { CellState } from './state/model';
import { Network } from './state/network';
import { Rulebook } from './state/rulebook';
import { bearersIn } from './state/views';

export function cellsUnder(network: Network, policyName: string): CellState[] {
  return [...network.cells.values()].filter((cell) => cell.config.policy === policyName);
}

/** Per QCI, how many of these cells' live bearers a policy could not carry. A change must strand none. */
export function strandedBearers(cells: Iterable<CellState>, rulebook: Rulebook): Map<number, number> {
  const countByQci = new Map<number, number>();
  for (const cell of cells) {
    for (const bearer of bearersIn(cell)) {
      if (!canCarry(rulebook, bearer)) countByQci.set(bearer.qci, (countByQci.get(bearer.qci) ?? 0) + 1);
    }
  }
  return countByQci;
}

export function activatePolicy(network: Network, rulebook: Rulebook): void {
  network.rulebooks.set(rulebook.ref.name, rulebook);
  for (const cell of cellsUnder(network, rulebook.ref.name)) govern(network, cell, rulebook);
}

/** Creates or updates a cell. Bearers already admitted stay, even if the new budget is smaller. */
export function putCell(network: Network, config: Cell): void {
  const rulebook = network.rulebooks.get(config.policy);
  if (!rulebook) throw new Error(`Cell ${config.id} names the unknown policy ${config.policy}`);
  const cell = network.cells.get(config.id);
  if (!cell) return network.addCell(config, rulebook);
  cell.config = config;
  govern(network, cell, rulebook);
}

export function setControls(network: Network, controls: Controls): void {
  network.controls = controls;
  if (controls.maxDropsPerMinute === null) releaseBrake(network);
  for (const cell of network.cells.values()) govern(network, cell, cell.rulebook);
}

/** Ends the cell's sessions with it. */
export function removeCell(network: Network, cell: CellState): void {
  for (const ue of cell.ues) for (const session of ue.sessions) network.closeSession(ue, session);
  network.cells.delete(cell.config.id);
}

/** An empty network whose policies are all at version 1. */
export function createNetwork(policies: Iterable<readonly [string, Policy]>, cells: Iterable<Cell>): Network {
  const network = new Network();
  for (const [name, policy] of policies) activatePolicy(network, new Rulebook({ name, version: 1 }, policy));
  for (const cell of cells) putCell(network, cell);
  return network;
}

function govern(network: Network, cell: CellState, rulebook: Rulebook): void {
  const raisingChanged = cell.rulebook.policy.raiseDefaultBearer !== rulebook.policy.raiseDefaultBearer;
  cell.rulebook = rulebook;
  if (!raisingChanged && cell.usage.throttled === 0) return;
  const observing = network.isObserving(cell);
  for (const ue of cell.ues) {
    for (const session of ue.sessions) {
      const bearers = observing ? withoutCaps(session.bearers) : session.bearers;
      network.replaceSession(ue, session, settle(session, bearers, rulebook));
    }
  }
}
