import type { Arp } from '@/server/engine';
import { endEmptyBearers } from './binding';
import type { Outcome } from './engine';
import { endIdleCaps } from './throttling';
import { copyOf, observes, policyIn, qciRow, Refusal, sessionNamed, type Flow, type World } from './world';

type Admit = (world: World) => Omit<Outcome, 'outcome'>;

function end(world: World, flows: Flow[]) {
  const dropped = [];
  for (const { id, bearer } of flows) {
    world.flows = world.flows.filter((flow) => flow.id !== id);
    endEmptyBearers(world);
    if (!world.bearers.some(({ name }) => name === bearer))
      dropped.push({ bearer: bearer!, cause: 'ADMISSION' as const });
  }
  endIdleCaps(world);
  return dropped;
}

function refusalWithout(world: World, flows: Flow[], admit: Admit) {
  const trial = copyOf(world);
  end(trial, flows);
  try {
    admit(trial);
  } catch (error) {
    if (error instanceof Refusal) return error.reason;
    throw error;
  }
}

function flowsToEnd(world: World, ue: string, arp: Arp, admit: Admit) {
  const cell = world.sessions.find((session) => session.ue === ue)?.cell;
  if (cell === undefined || observes(world, cell) || !arp.canPreempt || !policyIn(world, cell).selfPreemption)
    return [];
  const reason = refusalWithout(world, [], admit);
  if (reason !== 'UE_BEARER_LIMIT' && reason !== 'UE_UM_BEARER_LIMIT' && reason !== 'NO_CAPACITY') return [];

  const priority = (flow: Flow) => qciRow(policyIn(world, cell), flow.qci)!.priority;
  const youth = (flow: Flow) => world.bearers.findIndex(({ name }) => name === flow.bearer);
  const candidates = world.flows
    .filter((flow) => sessionNamed(world, flow.session).ue === ue && flow.arp.vulnerable && flow.arp.level > arp.level)
    .toReversed()
    .sort(
      (a, b) =>
        b.arp.level - a.arp.level ||
        priority(b) - priority(a) ||
        b.dlKbps + b.ulKbps - (a.dlKbps + a.ulKbps) ||
        youth(b) - youth(a),
    );
  const enough = candidates.findIndex((_, index) => !refusalWithout(world, candidates.slice(0, index + 1), admit));
  let picked = candidates.slice(0, enough + 1);
  for (const flow of picked.toReversed()) {
    const rest = picked.filter((other) => other !== flow);
    if (refusalWithout(world, rest, admit)) continue;
    picked = rest;
    world.paths.push('own flow spared');
  }
  if (picked.length > 0) world.paths.push(`own flows end for ${reason}`);
  else if (candidates.length > 0) world.paths.push('own flows would not be enough');
  return picked;
}

export function withSelfPreemption(world: World, ue: string, arp: Arp, admit: Admit) {
  const flows = flowsToEnd(world, ue, arp, admit);
  if (flows.length === 0) return admit(world);
  const ended = end(world, flows);
  const result = admit(world);
  if (ended.length < flows.length) world.paths.push('own flow ends on a bearer that stays');
  if (result.dropped.length > 0) world.paths.push('own flows and other bearers go');
  return { ...result, dropped: [...ended, ...result.dropped], endedFlows: flows.map(({ id }) => id) };
}
