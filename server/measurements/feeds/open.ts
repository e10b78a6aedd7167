import type { Basics } from '@/server/services/context';
import type { Feeds } from '@/server/services/measurements/feeds-port';

export function openFeeds(_basics: Basics): Promise<Feeds> {
  return Promise.resolve({ stop: () => Promise.resolve() });
}
