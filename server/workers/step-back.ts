import os from 'node:os';

/** For long work in a thread: commands then get the processor first. Only Linux gives each thread its own priority. */
export function stepBack(): void {
  if (process.platform === 'linux' && os.getPriority() < os.constants.priority.PRIORITY_BELOW_NORMAL) {
    os.setPriority(os.constants.priority.PRIORITY_BELOW_NORMAL);
  }
}
