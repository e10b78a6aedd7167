import type { Basics } from '@/server/services/context';
import type { Lab } from '@/server/services/lab-port';

export function openLab(_basics: Basics): Lab {
  return { stop: () => Promise.resolve() };
}
