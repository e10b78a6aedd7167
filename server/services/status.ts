import type { InstallationKind } from '@/server/db/installation';
import type { RuntimeStatus } from '@/server/runtime';
import type { Context } from './context';
import type { DemoStatus } from './demo/port';
import type { Revisions } from './pulses';
import type { Actor } from './schemas/roles';

export interface Pulse {
  /** The server's time, by which consoles work out ages. */
  readonly now: number;
  readonly actor: Actor;
  readonly kind: InstallationKind;
  readonly runtime: RuntimeStatus;
  readonly demo: DemoStatus | null;
  readonly revisions: Revisions;
}

export async function* watchStatus(context: Context, signal: AbortSignal): AsyncGenerator<Pulse> {
  const { runtime, actor, kind, demo, pulses } = context;
  for await (const revisions of pulses.watch(signal)) {
    yield { now: runtime.now(), actor, kind, runtime: runtime.status, demo: demo?.status() ?? null, revisions };
  }
}
