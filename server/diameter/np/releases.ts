import type { DiameterNode } from '../base/node';
import { avp } from '../codec/avp';
import { AVP, COMMAND } from '../codec/dictionary';
import type { Origin } from '../values/ids';
import { exchange } from './exchange';
import { Outbox } from './outbox';
import { keyOf, writeSubscriber, type Subscriber } from './reports';
import { RUCI_ACTION } from './restriction';

const MOST_PENDING = 100_000;
const ALONE = { name: '', maxReports: 1 };

export interface Release extends Subscriber {
  readonly rcaf: Origin;
}

/** Tells RCAFs to let go of contexts. Each is told once: one that missed it hears 5030 at its next single report. */
export class Releases {
  private readonly pending = new Set<string>();
  private readonly outbox: Outbox<Release>;

  constructor(node: DiameterNode) {
    this.outbox = new Outbox(async ([release]) => {
      if (!release) return;
      const avps = [...writeSubscriber(release), avp(AVP.ruciAction, RUCI_ACTION.release)];
      await Promise.allSettled([exchange(node, COMMAND.modifyUeContext, release.rcaf, avps)]);
      this.pending.delete(idOf(release));
    });
  }

  isPending(release: Release): boolean {
    return this.pending.has(idOf(release));
  }

  add(release: Release): void {
    if (this.pending.size >= MOST_PENDING || this.isPending(release)) return;
    this.pending.add(idOf(release));
    this.outbox.add(idOf(release), release, ALONE);
  }

  stop(): void {
    this.outbox.stop();
  }
}

function idOf(release: Release): string {
  return `${release.rcaf.host.toLowerCase()} ${keyOf(release)}`;
}
