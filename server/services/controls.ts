import { formatCount } from '@/lib/units';
import { BRAKE_HOLDS_MS, dropsInLastMinute, releaseBrake, setControls, type Controls } from '@/server/engine';
import { audit } from './audit';
import type { Context } from './context';
import { ConflictError } from './errors';
import type { ControlsChange } from './schemas/controls';

export interface ControlsStatus extends Controls {
  readonly dropsInLastMinute: number;
  /** Null unless the brake has stopped shedding. */
  readonly brake: { readonly engagedAt: number; readonly releasesAt: number } | null;
}

export function getControls({ runtime }: Context): Promise<ControlsStatus> {
  return runtime.read(({ controls, brake }) => ({
    ...controls,
    dropsInLastMinute: dropsInLastMinute(brake, runtime.now()),
    brake:
      brake.engagedAt === null ? null : { engagedAt: brake.engagedAt, releasesAt: brake.engagedAt + BRAKE_HOLDS_MS },
  }));
}

/** Changes only what is given, so that two people at different switches do not undo each other. */
export function changeControls({ runtime, actor }: Context, change: ControlsChange): Promise<void> {
  return runtime.change(async (network, tx) => {
    const before = network.controls;
    const { observeAll = before.observeAll, maxDropsPerMinute = before.maxDropsPerMinute } = change;
    const after = { observeAll, maxDropsPerMinute };
    const summary = describeChange(before, after);
    if (summary) await audit(tx, actor, { action: 'network.controls', target: 'Network', summary, before, after });
    return () => setControls(network, after);
  });
}

export function resumeShedding({ runtime, actor }: Context): Promise<void> {
  return runtime.change(async (network, tx) => {
    if (network.brake.engagedAt === null) throw new ConflictError('The brake is not on.');
    await audit(tx, actor, {
      action: 'network.release-brake',
      target: 'Network',
      summary: 'Released the brake.',
      before: { braking: true },
      after: { braking: false },
    });
    return () => releaseBrake(network);
  });
}

function describeChange(before: Controls, { observeAll, maxDropsPerMinute }: Controls): string {
  const sentences = [];
  if (observeAll !== before.observeAll) {
    sentences.push(observeAll ? 'Put the whole network in observe.' : 'Returned each cell to its own mode.');
  }
  if (maxDropsPerMinute !== before.maxDropsPerMinute) {
    sentences.push(
      maxDropsPerMinute === null
        ? 'Removed the brake.'
        : `Set the brake at ${formatCount(maxDropsPerMinute)} drops a minute.`,
    );
  }
  return sentences.join(' ');
}
