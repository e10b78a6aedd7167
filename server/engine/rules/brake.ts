import type { Brake } from '../state/model';
import type { Network } from '../state/network';

const WINDOW_MS = 60_000;
/** Long enough for someone to look, short enough that a brake nobody saw does not leave congestion unmanaged. */
export const BRAKE_HOLDS_MS = 5 * 60_000;

export function dropsInLastMinute({ recentDrops }: Brake, now: number): number {
  return recentDrops.reduce((sum, { at, count }) => (at > now - WINDOW_MS ? sum + count : sum), 0);
}

export function brakeHasRunOut({ engagedAt }: Brake, now: number): boolean {
  return engagedAt !== null && now - engagedAt >= BRAKE_HOLDS_MS;
}

/** How many more congestion drops the network may make just now. */
export function dropsBeforeBrake({ brake, controls, now }: Network): number {
  if (controls.maxDropsPerMinute === null) return Infinity;
  return brake.engagedAt === null ? controls.maxDropsPerMinute - dropsInLastMinute(brake, now) : 0;
}

/** A second's drops are all dated by its last, so that none leaves the count before its minute is over. */
export function countDrops(network: Network, count: number): void {
  const { now, brake } = network;
  const recentDrops = brake.recentDrops.filter(({ at }) => at > now - WINDOW_MS);
  const last = recentDrops.at(-1);
  const sameSecond = last && Math.floor(last.at / 1_000) === Math.floor(now / 1_000) ? recentDrops.pop() : undefined;
  recentDrops.push({ at: now, count: count + (sameSecond?.count ?? 0) });
  network.brake = { engagedAt: brake.engagedAt, recentDrops };
}

export function engageBrake(network: Network): void {
  network.brake = { ...network.brake, engagedAt: network.brake.engagedAt ?? network.now };
}

/** The count starts afresh, or the next drop would engage it again. */
export function releaseBrake(network: Network): void {
  if (network.brake.engagedAt !== null) network.brake = { engagedAt: null, recentDrops: [] };
}
