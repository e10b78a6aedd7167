import type { CommandOf, Policy } from '@/server/engine';
import { drop, gbrBearersIn, victimsOf } from './admission';
import { arpOf, bearersOfUe, cellNamed, DIRECTIONS, inOrderOfGoing, isGbr, observes, policyIn, qciRow } from './world';
import { rateOf, refuse, sessionOf } from './world';
import type { Bearer, World } from './world';

export function canCarry(world: World, policy: Policy, bearer: Bearer) {
  const row = qciRow(policy, bearer.qci);
  return row !== undefined && (row.resourceType !== 'NON_GBR') === isGbr(world, bearer);
}

/** Takes and gives bearers worst first. */
function unsupported(world: World, policy: Policy, bearers: Bearer[]) {
  const ended = bearers.filter((bearer) => bearer.isDefault && !canCarry(world, policy, bearer));
  if (ended.length > 0) world.paths.push('handover ends a session');
  return bearers.filter(
    (bearer) => !canCarry(world, policy, bearer) || ended.some(({ session }) => session === bearer.session),
  );
}

/** Takes and gives bearers worst first. */
function beyondLimits(policy: Policy, bearers: Bearer[]) {
  const isUm = (bearer: Bearer) => qciRow(policy, bearer.qci)!.rlcMode === 'UM';
  const kept = bearers.filter((bearer) => bearer.isDefault);
  for (const bearer of bearers.filter(({ isDefault }) => !isDefault).toReversed()) {
    const umFull = isUm(bearer) && kept.filter(isUm).length >= policy.maxUmBearersPerUe;
    if (kept.length < policy.maxBearersPerUe && !umFull) kept.push(bearer);
  }
  return bearers.filter((bearer) => !kept.includes(bearer));
}

export function handover(world: World, { ue, cell }: CommandOf<'handover'>) {
  const target = cellNamed(world, cell);
  const source = cellNamed(world, world.sessions.find((session) => session.ue === ue)?.cell ?? refuse('UNKNOWN_UE'));
  if (source === target) return { dropped: [] };

  const worstFirst = inOrderOfGoing(world, bearersOfUe(world, ue));
  const arpsBefore = new Map(worstFirst.map((bearer) => [bearer, arpOf(world, bearer)]));
  const stillLive = () => worstFirst.filter((bearer) => world.bearers.includes(bearer));
  const dropped = [];

  for (const bearer of worstFirst) Object.assign(bearer, { cap: undefined, said: undefined });
  if (observes(world, cell)) {
    if (!worstFirst.every((bearer) => canCarry(world, policyIn(world, cell), bearer))) refuse('UNKNOWN_QCI');
    for (const session of world.sessions) if (session.ue === ue) session.cell = cell;
    return { dropped: [] };
  }

  if (source.policy !== target.policy || observes(world, source.id)) {
    const policy = policyIn(world, cell);
    dropped.push(...unsupported(world, policy, worstFirst).map((bearer) => drop(world, bearer, 'HANDOVER')));
    dropped.push(...beyondLimits(policy, stillLive()).map((bearer) => drop(world, bearer, 'HANDOVER')));
  }

  for (const session of world.sessions) if (session.ue === ue) session.cell = cell;
  const waiting = stillLive().filter((bearer) => isGbr(world, bearer));
  for (let bearer = waiting.pop(); bearer; bearer = waiting.pop()) {
    const victims = victimsOf(world, {
      cell,
      arp: arpsBefore.get(bearer)!,
      raised: DIRECTIONS.filter((direction) => rateOf(world, bearer, direction) > 0),
      holders: gbrBearersIn(world, cell).filter((holder) => !waiting.includes(holder)),
      mayTake: (holder) => sessionOf(world, holder).ue !== ue,
    });
    if (victims?.length) world.paths.push('handover pre-empts');
    if (victims) dropped.push(...victims.map((victim) => drop(world, victim, 'ADMISSION')));
    else dropped.push(drop(world, bearer, 'HANDOVER'));
  }
  return { dropped };
}
