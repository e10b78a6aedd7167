import { isDeepStrictEqual } from 'node:util';
import { arpOf, bearersOfUe, flowsOn, observes, policyOf, refuse, rowOf, sessionNamed, sessionOf } from './world';
import type { Bearer, Flow, World } from './world';

/** The live bearer that a flow belongs on, if there is one. */
export function bearerFor(world: World, flow: Flow) {
  const session = sessionNamed(world, flow.session);
  if (flow.ownBearer) return undefined;
  const open = world.bearers.filter((bearer) => !flowsOn(world, bearer).some((other) => other.ownBearer));
  const sameQci = open.filter((bearer) => bearer.session === session.id && bearer.qci === flow.qci);
  if (flow.sharingId !== undefined) return sameQci.find((bearer) => bearer.sharingId === flow.sharingId);
  if (flow.qci === session.qci && isDeepStrictEqual(flow.arp, session.arp)) {
    return sameQci.find((bearer) => bearer.isDefault);
  }
  return sameQci.find(
    (bearer) =>
      !bearer.isDefault && bearer.sharingId === undefined && isDeepStrictEqual(arpOf(world, bearer), flow.arp),
  );
}

export function createBearer(world: World, fields: Omit<Bearer, 'name'>) {
  const { ue } = sessionNamed(world, fields.session);
  let id = 5;
  while (world.bearers.some((bearer) => bearer.name === `${ue}/${id}`)) id++;
  const bearer = { name: `${ue}/${id}`, ...fields };
  world.bearers.push(bearer);
  return bearer;
}

export const createBearerFor = (world: World, { session, qci, sharingId }: Flow) =>
  createBearer(world, { session, qci, sharingId, isDefault: false });

export function endEmptyBearers(world: World) {
  world.bearers = world.bearers.filter((bearer) => bearer.isDefault || flowsOn(world, bearer).length > 0);
}

export function checkUeLimits(world: World, created: Bearer) {
  const policy = policyOf(world, created);
  const all = bearersOfUe(world, sessionOf(world, created).ue);
  const um = all.filter((bearer) => rowOf(world, bearer).rlcMode === 'UM');
  if (all.length > 11) refuse('UE_BEARER_LIMIT');
  if (observes(world, sessionOf(world, created).cell)) return;
  if (all.length > policy.maxBearersPerUe) refuse('UE_BEARER_LIMIT');
  if (um.includes(created) && um.length > policy.maxUmBearersPerUe) refuse('UE_UM_BEARER_LIMIT');
}
