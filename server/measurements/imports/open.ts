import type { Basics } from '@/server/services/context';
import type { Imports } from '@/server/services/measurements/imports-port';

export function openImports(_basics: Basics): Promise<Imports> {
  return Promise.resolve({ stop: () => Promise.resolve() });
}
