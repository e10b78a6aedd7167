import {
  isCritical,
  type CellState,
  type Command,
  type DropCause,
  type Network,
  type RefusalReason,
  type Result,
} from '@/server/engine';
import type { Harm, Score, ServiceCost } from '@/server/services/schemas/lab';
import type { Activity } from '../model/subscribers';
import { serviceNamed, type Wish } from './story';

export type Use = Wish & Activity;

export type Loss =
  { readonly fate: 'dropped'; readonly cause: DropCause } | { readonly fate: 'refused'; readonly cause: RefusalReason };

const VOICE_CALL = serviceNamed('Voice call');

/** By what was asked for, so that a policy with other QCIs has the same critical calls. */
function isCriticalUse({ service, subscriber }: Use): boolean {
  return isCritical({ qci: service.qci ?? subscriber.tier.dataQci, arp: service.arp(subscriber) });
}

export function loadPctOf({ usage, config }: CellState): number {
  return Math.max((100 * usage.dlKbps) / config.dlKbps, (100 * usage.ulKbps) / config.ulKbps);
}

/** What the engine did to each use of a service, and the score that this adds up to. */
export class Ledger {
  /** By flow. */
  readonly lastLoss = new Map<string, Loss>();
  private readonly harms = new Map<string, Set<Harm>>();
  private readonly refusedAttaches = new Map<string, RefusalReason>();
  private readonly inOverload = new Set<string>();
  private overloadSeconds = 0;
  private peakLoadPct = 0;

  constructor(
    readonly network: Network,
    readonly cell: CellState,
    readonly usesByPerson: readonly (readonly Use[])[],
  ) {}

  enter(command: Command, { reason, decisions }: Result): void {
    if (reason && command.op === 'attach') this.refusedAttaches.set(command.session, reason);
    if (reason && command.op === 'request') {
      // A flow whose session was turned away shares that session's reason.
      const cause = reason === 'UNKNOWN_SESSION' ? (this.refusedAttaches.get(command.session) ?? reason) : reason;
      this.harm(command.flow, cause === 'BARRED' ? 'barred' : 'refused');
      this.lastLoss.set(command.flow, { fate: 'refused', cause });
    }
    for (const decision of decisions) {
      for (const flow of decision.subject.flows) {
        if (decision.kind === 'THROTTLE') this.harm(flow, 'slowed');
        if (decision.kind !== 'DROP') continue;
        this.harm(flow, 'dropped');
        this.lastLoss.set(flow, { fate: 'dropped', cause: decision.facts.cause });
      }
    }
  }

  /** Commands come on whole seconds, so the state that they leave holds for all of the next one. */
  passSecond(): void {
    const loadPct = loadPctOf(this.cell);
    this.peakLoadPct = Math.max(this.peakLoadPct, loadPct);
    if (loadPct <= 100) return;
    this.overloadSeconds += 1;
    for (const { imsi } of this.network.ueByFlow.values()) this.inOverload.add(imsi);
  }

  score(): Score {
    const uses = this.usesByPerson.flat();
    const critical = uses.filter(isCriticalUse);
    const voice = uses.filter(({ service }) => service.label === VOICE_CALL.label);
    const wasLost = ({ id }: Use): boolean => this.lastLoss.has(id);
    return {
      criticalCalls: critical.length,
      criticalServed: critical.filter((use) => !wasLost(use)).length,
      voiceCalls: voice.length,
      voiceLost: voice.filter(wasLost).length,
      subscribers: this.usesByPerson.length,
      subscribersAffected: this.usesByPerson.filter((own) => own.some(({ id }) => this.harms.has(id))).length,
      overloadSeconds: this.overloadSeconds,
      subscribersInOverload: this.inOverload.size,
      peakLoadPct: this.peakLoadPct,
      costs: this.costsOf(uses),
    };
  }

  private costsOf(uses: readonly Use[]): ServiceCost[] {
    const costs = new Map<string, ServiceCost>();
    for (const { id, service } of uses) {
      const { label } = service;
      const cost = costs.get(label) ?? { service: label, asked: 0, slowed: 0, dropped: 0, barred: 0, refused: 0 };
      costs.set(label, cost);
      cost.asked += 1;
      for (const harm of this.harms.get(id) ?? []) cost[harm] += 1;
    }
    return [...costs.values()].sort((a, b) => b.asked - a.asked);
  }

  private harm(flow: string, harm: Harm): void {
    this.harms.set(flow, (this.harms.get(flow) ?? new Set<Harm>()).add(harm));
  }
}
