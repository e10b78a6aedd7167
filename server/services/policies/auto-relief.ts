import type { Basics } from '../context';

export function startAutoRelief(_basics: Basics): () => Promise<void> {
  return () => Promise.resolve();
}
