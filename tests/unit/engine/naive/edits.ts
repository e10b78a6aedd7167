// Changes to a running network. One that would strand bearers is not made; it returns their number by QCI.
import type { Cell, Controls, Policy } from '@/server/engine';
import { canCarry } from './handover';
import { bearersIn, calm, endSession, type World } from './world';

function strandedBy(world: World, policy: Policy, cells: Cell[]) {
  const qcis = cells
    .flatMap((cell) => bearersIn(world, cell.id))
    .filter((bearer) => !canCarry(world, policy, bearer))
    .map((bearer) => bearer.qci);
  return new Map(qcis.map((qci) => [qci, qcis.filter((other) => other === qci).length]));
}

export function putPolicy(world: World, name: string, policy: Policy) {
  const governed = world.cells.filter((cell) => cell.policy === name);
  const stranded = strandedBy(world, policy, governed);
  if (stranded.size === 0) world.policies[name] = policy;
  return stranded;
}

export function putCell(world: World, cell: Cell) {
  const stranded = strandedBy(world, world.policies[cell.policy], [cell]);
  if (stranded.size > 0) return stranded;
  const live = world.cells.find(({ id }) => id === cell.id);
  if (live) Object.assign(live, { mode: undefined }, cell);
  else world.cells.push(calm(cell));
  return stranded;
}

export function removeCell(world: World, id: string) {
  for (const session of world.sessions) if (session.cell === id) endSession(world, session.id);
  world.cells = world.cells.filter((cell) => cell.id !== id);
}

export function releaseBrake(world: World) {
  if (world.brakedAt !== undefined) Object.assign(world, { brakedAt: undefined, shedAt: [] });
}

export function setControls(world: World, controls: Controls) {
  world.controls = controls;
  if (controls.maxDropsPerMinute === null) releaseBrake(world);
}
