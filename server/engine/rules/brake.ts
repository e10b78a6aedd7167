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

export function countDrops(network: Network, count: number): void {
  const at = network.now - (network.now % 1_000);
  const earlier = network.brake.recentDrops.filter((second) => second.at > network.now - WINDOW_MS);
  const sameSecond = earlier.at(-1)?.at === at ? earlier.pop() : undefined;
  network.brake = { ...network.brake, recentDrops: [...earlier, { at, count: count + (sameSecond?.count ?? 0) }] };
}

export function engageBrake(network: Network): void {
  network.brake = { ...network.brake, engagedAt: network.brake.engagedAt ?? network.now };
}

/** The count starts afresh, or the next drop would engage it again. */
export function releaseBrake(network: Network): void {
  if (network.brake.engagedAt !== null) network.brake = { engagedAt: null, recentDrops: [] };
}
