import type { Cell, Command, CommandOf, Policy, Result } from '@/server/engine';
import { drop, gbrBearersIn, victimsOf } from './admission';
import { bearerFor, checkUeLimits, createBearer, createBearerFor, endEmptyBearers } from './binding';
import { checkBarring, report } from './congestion';
import { handover } from './handover';
import { arpOf, DIRECTIONS, endSession, flowNamed, flowsOn, policyIn, qciRow, Refusal, refuse } from './world';
import { sessionNamed, sessionOf, totalRate } from './world';
import type { Bearer, Flow, World } from './world';

export type Outcome = Omit<Result, 'decisions' | 'assessment'>;

function attach(world: World, { session: id, ue, cell, qci, arp, dlKbps = 0, ulKbps = 0 }: CommandOf<'attach'>) {
  const policy = policyIn(world, cell);
  if (world.sessions.some((session) => session.id === id)) refuse('DUPLICATE_ID');
  const row = qciRow(policy, qci) ?? refuse('UNKNOWN_QCI');
  if (row.resourceType !== 'NON_GBR') refuse('INVALID_QOS');
  if (world.sessions.some((session) => session.ue === ue && session.cell !== cell)) refuse('WRONG_CELL');

  world.sessions.push({ id, ue, cell, qci, arp, dlKbps, ulKbps });
  const bearer = createBearer(world, { session: id, qci, isDefault: true });
  checkBarring(world, bearer);
  checkUeLimits(world, bearer);
  return { bearer: bearer.name, dropped: [] };
}

function checkQos(policy: Policy, flow: Flow) {
  const row = qciRow(policy, flow.qci) ?? refuse('UNKNOWN_QCI');
  if (row.resourceType !== 'NON_GBR' && flow.dlKbps === 0 && flow.ulKbps === 0) refuse('INVALID_QOS');
}

function admit(before: World, world: World, bearer: Bearer) {
  const { cell } = sessionOf(world, bearer);
  const holders = gbrBearersIn(world, cell);
  const raised = DIRECTIONS.filter(
    (direction) => totalRate(world, holders, direction) > totalRate(before, gbrBearersIn(before, cell), direction),
  );
  const victims = victimsOf(world, { cell, arp: arpOf(world, bearer), raised, holders }) ?? refuse('NO_CAPACITY');
  if (victims.some((victim) => victim.session === bearer.session)) world.paths.push('pre-empts in its own session');
  return { bearer: bearer.name, dropped: victims.map((victim) => drop(world, victim, 'ADMISSION')) };
}

function request(before: World, world: World, command: CommandOf<'request'>) {
  const { flow: id, session, qci, arp, dlKbps = 0, ulKbps = 0 } = command;
  const policy = policyIn(world, sessionNamed(world, session).cell);
  if (world.flows.some((flow) => flow.id === id)) refuse('DUPLICATE_ID');
  const sharingId = policy.prioritySharing ? command.sharingId : undefined;
  const flow = { id, session, qci, arp, dlKbps, ulKbps, sharingId };
  checkQos(policy, flow);

  const existing = bearerFor(world, flow);
  const bearer = existing ?? createBearerFor(world, flow);
  world.flows.push({ ...flow, bearer: bearer.name });
  if (existing) world.paths.push(`joins a ${kindOf(existing)} bearer`);
  checkBarring(world, bearer);
  if (!existing) checkUeLimits(world, bearer);
  return admit(before, world, bearer);
}

function kindOf(bearer: Bearer) {
  if (bearer.isDefault) return 'default';
  return bearer.sharingId === undefined ? 'dedicated' : 'sharing';
}

function modify(before: World, world: World, command: CommandOf<'modify'>) {
  const flow = flowNamed(world, command.flow);
  const { dlKbps = flow.dlKbps, ulKbps = flow.ulKbps } = command;
  const wanted = { ...flow, dlKbps, ulKbps, arp: { ...flow.arp, ...command.arp } };
  checkQos(policyIn(world, sessionNamed(world, flow.session).cell), wanted);

  const current = world.bearers.find((bearer) => bearer.name === flow.bearer)!;
  const existing = bearerFor(world, wanted);
  const inPlace = !existing && !current.isDefault && flowsOn(world, current).length === 1;
  const bearer = existing ?? (inPlace ? current : createBearerFor(world, wanted));
  Object.assign(flow, wanted, { bearer: bearer.name });
  endEmptyBearers(world);

  if (inPlace) world.paths.push('modified in place');
  if (bearer !== current) world.paths.push(`re-bound to a ${existing ? kindOf(existing) : 'new'} bearer`);
  if (!existing && !inPlace) checkUeLimits(world, bearer);
  return admit(before, world, bearer);
}

function carryOut(before: World, world: World, command: Command): Omit<Outcome, 'outcome'> {
  switch (command.op) {
    case 'attach':
      return attach(world, command);
    case 'request':
      return request(before, world, command);
    case 'modify':
      return modify(before, world, command);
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
  }
}

export function createWorld(policies: Record<string, Policy>, cells: Cell[]): World {
  const calmCells = cells.map((cell) => ({ ...cell, level: 0 }));
  return { policies: { ...policies }, cells: calmCells, sessions: [], bearers: [], flows: [], paths: [] };
}

/** Runs the command on a copy of the world, which a refusal throws away. */
export function step(before: World, command: Command): { world: World; result: Outcome } {
  const copy = <Item>(items: Item[]) => items.map((item) => ({ ...item }));
  const { cells, sessions, bearers, flows } = before;
  const lists = { cells: copy(cells), sessions: copy(sessions), bearers: copy(bearers), flows: copy(flows) };
  const world = { ...before, ...lists, paths: [] };
  try {
    return { world, result: { outcome: 'ok', ...carryOut(before, world, command) } };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { world: { ...before, paths: [] }, result: { outcome: 'refused', reason: error.reason, dropped: [] } };
  }
}
