import type { CommandOf, Policy } from '@/server/engine';
import { drop, gbrBearersIn, victimsOf } from './admission';
import { bearerFor, checkUeLimits, createBearer, createBearerFor, endEmptyBearers } from './binding';
import { checkBarring } from './congestion';
import { arpOf, DIRECTIONS, flowNamed, flowsOn, observes, policyIn, qciRow, refuse } from './world';
import { sessionNamed, sessionOf, totalRate } from './world';
import type { Bearer, Flow, World } from './world';

export function attach(world: World, command: CommandOf<'attach'>) {
  const { session: id, ue, cell, qci, arp, dlKbps = 0, ulKbps = 0, apn } = command;
  const policy = policyIn(world, cell);
  if (world.sessions.some((session) => session.id === id)) refuse('DUPLICATE_ID');
  const row = qciRow(policy, qci) ?? refuse('UNKNOWN_QCI');
  if (row.resourceType !== 'NON_GBR') refuse('INVALID_QOS');
  if (world.sessions.some((session) => session.ue === ue && session.cell !== cell)) refuse('WRONG_CELL');

  world.sessions.push({ id, ue, cell, qci, arp, dlKbps, ulKbps, apn });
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
  if (observes(world, cell)) return { bearer: bearer.name, dropped: [] };
  const holders = gbrBearersIn(world, cell);
  const raised = DIRECTIONS.filter(
    (direction) => totalRate(world, holders, direction) > totalRate(before, gbrBearersIn(before, cell), direction),
  );
  const victims = victimsOf(world, { cell, arp: arpOf(world, bearer), raised, holders }) ?? refuse('NO_CAPACITY');
  if (victims.some((victim) => victim.session === bearer.session)) world.paths.push('pre-empts in its own session');
  return { bearer: bearer.name, dropped: victims.map((victim) => drop(world, victim, 'ADMISSION')) };
}

export function request(before: World, world: World, command: CommandOf<'request'>) {
  const { flow: id, session, qci, arp, dlKbps = 0, ulKbps = 0 } = command;
  const policy = policyIn(world, sessionNamed(world, session).cell);
  if (world.flows.some((flow) => flow.id === id)) refuse('DUPLICATE_ID');
  const sharingId = policy.prioritySharing ? command.sharingId : undefined;
  const flow = { id, session, qci, arp, dlKbps, ulKbps, sharingId, ownBearer: command.ownBearer };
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

export function modify(before: World, world: World, command: CommandOf<'modify'>) {
  const flow = flowNamed(world, command.flow);
  const { dlKbps = flow.dlKbps, ulKbps = flow.ulKbps } = command;
  const wanted = { ...flow, dlKbps, ulKbps, arp: { ...flow.arp, ...command.arp } };
  checkQos(policyIn(world, sessionNamed(world, flow.session).cell), wanted);

  const current = world.bearers.find((bearer) => bearer.name === flow.bearer)!;
  const existing = bearerFor(world, wanted);
  const inPlace = !existing && !current.isDefault && flowsOn(world, current).length === 1;
  const bearer = existing ?? (inPlace ? current : createBearerFor(world, wanted));
  Object.assign(flow, wanted, { bearer: bearer.name });
  if (bearer !== current) world.flows = [...world.flows.filter((other) => other !== flow), flow];
  endEmptyBearers(world);

  if (inPlace) world.paths.push('modified in place');
  if (bearer !== current) world.paths.push(`re-bound to a ${existing ? kindOf(existing) : 'new'} bearer`);
  if (!existing && !inPlace) checkUeLimits(world, bearer);
  return admit(before, world, bearer);
}
