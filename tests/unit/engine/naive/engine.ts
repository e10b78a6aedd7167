import type { Cell, Command, CommandOf, Controls, Policy, Result } from '@/server/engine';
import { drop } from './admission';
import { endEmptyBearers } from './binding';
import { report, tick } from './congestion';
import { handover } from './handover';
import { enforcingTwin, say } from './observing';
import { attach, modify, request } from './requests';
import { withSelfPreemption } from './self-preemption';
import { endIdleCaps } from './throttling';
import { arpOf, calm, copyOf, endSession, flowNamed, isProtected, observes, Refusal, refuse } from './world';
import { sessionNamed, sessionOf, type World } from './world';

export type Outcome = Omit<Result, 'decisions' | 'assessment' | 'levelChanges'>;

function preempt(world: World, command: CommandOf<'preempt'>) {
  const bearer = world.bearers.find(({ name }) => name === command.bearer) ?? refuse('UNKNOWN_BEARER');
  if (observes(world, sessionOf(world, bearer).cell)) refuse('OBSERVING');
  const dependants = world.bearers.filter(
    (other) => bearer.isDefault && other.session === bearer.session && other !== bearer,
  );
  const victims = [...dependants.toReversed(), bearer];
  if (isProtected(world, bearer) || victims.some((victim) => !arpOf(world, victim).vulnerable)) refuse('PROTECTED');
  if (dependants.length > 0) world.paths.push('a whole session pre-empted by hand');
  return { dropped: victims.map((victim) => drop(world, victim, 'MANUAL')) };
}

function carryOut(world: World, command: Command): Omit<Outcome, 'outcome'> {
  switch (command.op) {
    case 'attach':
      return withSelfPreemption(world, command.ue, command.arp, (trial) => attach(trial, command));
    case 'request': {
      const { ue } = sessionNamed(world, command.session);
      const before = copyOf(world);
      return withSelfPreemption(world, ue, command.arp, (trial) => request(before, trial, command));
    }
    case 'modify':
      return modify(copyOf(world), world, command);
    case 'release':
      world.flows.splice(world.flows.indexOf(flowNamed(world, command.flow)), 1);
      endEmptyBearers(world);
      return { dropped: [] };
    case 'detach':
      endSession(world, sessionNamed(world, command.session).id);
      return { dropped: [] };
    case 'handover':
      return handover(world, command);
    case 'report':
      return report(world, command);
    case 'tick':
      return tick(world);
    case 'preempt':
      return preempt(world, command);
  }
}

export function createWorld(
  policies: Record<string, Policy>,
  cells: Cell[],
  controls: Controls,
  silentAfterMs = Infinity,
): World {
  const lists = { shedAt: [], sessions: [], bearers: [], flows: [], paths: [], said: [] };
  return { now: 0, controls, silentAfterMs, policies: { ...policies }, cells: cells.map(calm), ...lists };
}

/** The cell that has to let the command in, if any does. */
function gatekeeperOf(world: World, command: Command) {
  if (command.op === 'attach' || command.op === 'handover') return command.cell;
  if (command.op === 'request') return sessionNamed(world, command.session).cell;
  if (command.op === 'modify') return sessionNamed(world, flowNamed(world, command.flow).session).cell;
}

/** An observing cell that lets something in says what its enforcing twin does. */
function sayWhatEnforcingDoes(before: World, world: World, command: Command) {
  const cell = gatekeeperOf(before, command);
  if (cell === undefined || !observes(before, cell)) return;
  const { result, world: twin } = step(enforcingTwin(before, cell), command);
  world.paths.push(...twin.paths.filter((path) => path === 'an unknown budget is enough'));
  if (result.reason) {
    // A bearer that would never have existed is not said to be dropped as well.
    const created = world.bearers.find(({ name }) => !before.bearers.some((each) => each.name === name));
    if (created) say(world, 'WOULD_DROP', created.name);
    world.said = [`WOULD_REFUSE ${result.reason}`];
  }
  for (const flow of result.endedFlows ?? []) say(world, 'WOULD_DROP', flowNamed(before, flow).bearer!);
  for (const { bearer } of result.dropped) say(world, 'WOULD_DROP', bearer);
}

/** Runs the command on a copy of the world, which a refusal throws away. */
export function step(earlier: World, command: Command): { world: World; result: Outcome } {
  const now = Math.max(earlier.now, command.at ? Date.parse(command.at) : 0);
  const before = { ...earlier, now, paths: [], said: [] };
  if (before.brakedAt !== undefined && now - before.brakedAt >= 300_000) before.brakedAt = undefined;
  const world = copyOf(before);
  try {
    const result = carryOut(world, command);
    endIdleCaps(world);
    sayWhatEnforcingDoes(before, world, command);
    return { world, result: { outcome: 'ok', ...result } };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const paths = world.paths.filter((path) => path === 'own flows would not be enough');
    return { world: { ...before, paths }, result: { outcome: 'refused', reason: error.reason, dropped: [] } };
  }
}
