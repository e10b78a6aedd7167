import { SECOND_MS } from '@/lib/time';
import {
  classify,
  encodeTft,
  expire,
  expiresAt,
  formatAddress,
  learn,
  operationsFor,
  touch,
  type Components,
  type LearningSettings,
  type Templates,
} from '@/server/filters';
import type { CaptureStep, Change, UeReport } from '@/server/services/schemas/capture-report';
import type { Sighting } from '../read-packets';
import type { FoundUe } from '../ues/find';
import { flowKey, Misses } from './misses';

/** A capture does not say which bearer learns, so all of a UE's uplink is taken to ride this one. */
const BEARER = 6;
const REFUSALS_REMEMBERED = 256;

/** Plays one UE's packets through a TFT that starts empty. */
export class UeLearner {
  private templates: Templates = [];
  /** It never goes back, though frames from several interfaces may. */
  private now = 0;
  private nextExpiryCheck = 0;
  private readonly counts = { uplinkPackets: 0, downlinkPackets: 0, downlinkMatched: 0, rqiPackets: 0 };
  private readonly changes = { added: 0, merged: 0, full: 0, expired: 0 };
  private readonly steps: CaptureStep[] = [];
  private readonly caught = new WeakMap<Components, number>();
  private readonly qfis = new Set<number>();
  private readonly misses = new Misses();
  /** Flows that found no room. Until the filters change, their further packets would fare no better. */
  private readonly refused = new Set<string>();

  constructor(
    private readonly ue: FoundUe,
    private readonly settings: LearningSettings,
    private readonly stepsListed: number,
  ) {}

  takeUplink(sighting: Sighting): void {
    this.counts.uplinkPackets += 1;
    this.moveTo(sighting);
    const { packet } = sighting;
    if (this.refused.size > 0 && this.refused.has(flowKey(packet))) return;
    const { templates, step } = learn(this.templates, BEARER, packet, this.settings, this.now);
    this.templates = templates;
    if (step.kind === 'covered' || step.kind === 'ignored') return;

    if (step.kind !== 'full' || this.refused.size === REFUSALS_REMEMBERED) this.refused.clear();
    if (step.kind === 'full') this.refused.add(flowKey(packet));
    if (step.kind === 'merged') {
      const inherited = [...step.parents, ...step.absorbed].reduce((sum, each) => sum + this.caughtBy(each), 0);
      this.caught.set(step.filter.components, inherited);
    }
    this.record({ frame: sighting.frameNumber, atMs: sighting.at, change: step, slotsUsed: templates.length });
  }

  takeDownlink(sighting: Sighting): void {
    this.counts.downlinkPackets += 1;
    if (sighting.tunnel?.gtp.rqi) this.counts.rqiPackets += 1;
    this.moveTo(sighting);
    const filter = classify(this.templates, sighting.packet, 'downlink');
    if (!filter) return this.misses.add(sighting.packet, sighting.frameNumber);
    this.counts.downlinkMatched += 1;
    this.caught.set(filter.components, this.caughtBy(filter.components) + 1);
    this.templates = touch(this.templates, filter, this.now);
  }

  report(): UeReport {
    const { templates } = this;
    return {
      address: formatAddress(this.ue.address),
      foundBy: this.ue.foundBy,
      ...this.counts,
      slotsUsed: templates.length,
      changes: this.changes,
      qfis: [...this.qfis].sort((a, b) => a - b),
      filters: templates.map((filter) => ({ ...filter, caught: this.caughtBy(filter.components) })),
      tft: operationsFor(templates).map((operation) => inHex(encodeTft(operation))),
      steps: this.steps,
      missed: this.misses.list(templates),
    };
  }

  private moveTo({ at, frameNumber, tunnel }: Sighting): void {
    if (tunnel?.gtp.qfi !== undefined) this.qfis.add(tunnel.gtp.qfi);
    if (at > this.now) this.now = at;
    if (this.now < this.nextExpiryCheck) return;
    // Filters expire on whole seconds.
    this.nextExpiryCheck = (Math.floor(this.now / SECOND_MS) + 1) * SECOND_MS;
    const before = this.templates;
    this.templates = expire(before, BEARER, this.settings, this.now);
    if (this.templates === before) return;

    this.refused.clear();
    const gone = before
      .filter((filter) => !this.templates.includes(filter))
      .map((filter) => ({ atMs: expiresAt(filter, this.settings), components: filter.components }))
      .sort((a, b) => a.atMs - b.atMs);
    for (const [index, { atMs, components }] of gone.entries()) {
      const change: Change = { kind: 'expired', components };
      this.record({ frame: frameNumber, atMs, change, slotsUsed: before.length - index - 1 });
    }
  }

  private record(step: CaptureStep): void {
    this.changes[step.change.kind] += 1;
    if (this.steps.length < this.stepsListed) this.steps.push(step);
  }

  private caughtBy(components: Components): number {
    return this.caught.get(components) ?? 0;
  }
}

function inHex(octets: Uint8Array): string {
  return Array.from(octets, (octet) => octet.toString(16).padStart(2, '0')).join(' ');
}
