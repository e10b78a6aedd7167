import { hostNameSchema } from '@/server/services/schemas/signalling';
import type { Stranger } from '../desk/signalling';

const MOST_KEPT = 20;

/** The latest of those who were turned away, first. */
export function withStranger(strangers: readonly Stranger[], address: string, reason: string): Stranger[] {
  const earlier = strangers.find((other) => other.address === address && other.reason === reason);
  const originHost = hostNameSchema.safeParse(/^(.*) is not a listed peer\.$/.exec(reason)?.[1]).data;
  const latest = { address, reason, originHost, count: (earlier?.count ?? 0) + 1, lastAt: Date.now() };
  return [latest, ...strangers.filter((other) => other !== earlier)].slice(0, MOST_KEPT);
}
