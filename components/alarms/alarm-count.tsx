import type { ReactNode } from 'react';

/** Beside "Alarms" in the navigation. */
export function AlarmCount(): ReactNode {
  return null;
}
