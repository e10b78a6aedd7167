import type { Figure } from './figure';

/** Each is loaded only by the process that runs it. */
export const BENCHMARKS: Record<string, () => Promise<Figure[]>> = {
  engine: async () => (await import('./engine')).benchEngine(),
  shedding: async () => (await import('./shedding')).benchShedding(),
  rest: async () => (await import('./rest')).benchRest(),
  restart: async () => (await import('./restart')).benchRestart(),
  soak: async () => (await import('./soak')).benchSoak(),
  import: async () => (await import('./import')).benchImport(),
  preview: async () => (await import('./preview')).benchPreview(),
  diameter: async () => (await import('./diameter')).benchDiameter(),
  classify: async () => (await import('./classify')).benchClassify(),
  capture: async () => (await import('./capture')).benchCapture(),
  failover: async () => (await import('./failover')).benchFailover(),
  screens: async () => (await import('./large/screens')).benchScreens(),
  pixel: async () => (await import('./large/report-to-screen')).benchReportToScreen(),
  busy: async () => (await import('./large/busy')).benchBusy(),
};

/** These share a process, and the large server that takes minutes to build. */
export const ON_LARGE_SERVER = ['screens', 'pixel', 'busy'];

/** These run only when they are named. */
export const LONG_BENCHMARKS = ['soak'];
