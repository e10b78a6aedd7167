import type { Basics } from '../context';

export interface AlarmDesk {
  stop(): Promise<void>;
}

export function openAlarmDesk(_basics: Basics): Promise<AlarmDesk> {
  return Promise.resolve({ stop: () => Promise.resolve() });
}
