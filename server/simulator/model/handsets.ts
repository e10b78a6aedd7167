import type { Command, Decision, Network, Result } from '@/server/engine';
import { MINUTE, SECOND, type Agenda } from './agenda';
import { fitQci } from './qci-fit';
import { Random } from './random';
import {
  addressOf,
  defaultBearerOf,
  sessionIdOf,
  STANDING_APNS,
  type Activity,
  type Apn,
  type Subscriber,
} from './subscribers';

const FIRST_BACK_OFF_MS = 20 * SECOND;
const LONGEST_BACK_OFF_MS = 5 * MINUTE;
/** The chance that a person tries again, each time. Devices never give up. */
const PERSISTENCE = 0.45;

interface Link {
  /** Set as the command goes out, and cleared on hearing otherwise. */
  up: boolean;
  failures: number;
}
type SessionLink = Link & { readonly subscriber: Subscriber; readonly apn: Apn };
type FlowLink = Link & { readonly activity: Activity };

/**
 * Turns what subscribers want into commands, and tries again when the network says no. It is the only part that
 * hears from the network, and it never changes what anybody wants: so demand is the same under every policy.
 */
export class Handsets {
  private outbox: Command[] = [];
  private readonly sessions = new Map<string, SessionLink>();
  private readonly flows = new Map<string, FlowLink>();

  constructor(
    private readonly seed: number,
    private readonly agenda: Agenda,
  ) {}

  get size(): number {
    return this.sessions.size + this.flows.size;
  }

  send(command: Command): void {
    this.outbox.push(command);
  }

  takeCommands(): Command[] {
    const commands = this.outbox;
    this.outbox = [];
    return commands;
  }

  /** `live` says that the network has it already. */
  openSession(subscriber: Subscriber, apn: Apn, live = false): void {
    const id = sessionIdOf(subscriber, apn);
    const link = this.sessions.get(id) ?? { subscriber, apn, up: live, failures: 0 };
    this.sessions.set(id, link);
    if (link.up) return;
    link.up = true;
    const { imsi: ue, site } = subscriber;
    const { qci, arp } = defaultBearerOf(subscriber, apn);
    const ip = addressOf(subscriber, apn);
    this.send({ op: 'attach', session: id, ue, cell: site.cell.id, qci: fitQci(qci, site.policy), arp, apn, ip });
  }

  closeSession(subscriber: Subscriber, apn: Apn): void {
    const session = sessionIdOf(subscriber, apn);
    if (this.sessions.get(session)?.up) this.send({ op: 'detach', session });
    this.sessions.delete(session);
  }

  openFlow(activity: Activity, live = false): void {
    const link = this.flows.get(activity.id) ?? { activity, up: live, failures: 0 };
    this.flows.set(activity.id, link);
    if (link.up) return;
    link.up = true;
    const { id, subscriber, service, dlKbps, ulKbps } = activity;
    this.openSession(subscriber, service.apn);
    this.send({
      op: 'request',
      flow: id,
      session: sessionIdOf(subscriber, service.apn),
      qci: fitQci(service.qci ?? subscriber.tier.dataQci, subscriber.site.policy),
      arp: service.arp(subscriber),
      dlKbps,
      ulKbps,
      sharingId: service.sharingId,
      service: service.label,
    });
  }

  closeFlow({ id }: Activity): void {
    if (this.flows.get(id)?.up) this.send({ op: 'release', flow: id });
    this.flows.delete(id);
  }

  handOver({ imsi, site }: Subscriber): void {
    this.send({ op: 'handover', ue: imsi, cell: site.cell.id });
  }

  learn(command: Command, result: Result): void {
    this.noticeDrops(result.decisions);
    if (result.outcome === 'ok' || result.reason === 'DUPLICATE_ID') return;
    if (command.op === 'attach') {
      const subscriber = this.sessions.get(command.session)?.subscriber;
      if (subscriber && result.reason === 'WRONG_CELL') this.handOver(subscriber);
      this.loseSession(command.session);
    } else if (command.op === 'request') {
      if (result.reason === 'UNKNOWN_SESSION') this.loseSession(command.session);
      this.loseFlow(command.flow);
    }
  }

  /** Hearing of a drop twice does no harm. */
  noticeDrops(decisions: readonly Decision[]): void {
    for (const { kind, subject } of decisions) {
      if (kind !== 'DROP') continue;
      if (subject.wholeSession) this.loseSession(subject.session);
      for (const flow of subject.flows) this.loseFlow(flow);
    }
  }

  /** Finds what has ended without a decision, as when an operator ends it. No command may be on its way. */
  noticeMissing(network: Network): void {
    for (const id of this.sessions.keys()) if (!network.ueBySession.has(id)) this.loseSession(id);
    for (const id of this.flows.keys()) if (!network.ueByFlow.has(id)) this.loseFlow(id);
  }

  private loseSession(id: string): void {
    const link = this.sessions.get(id);
    if (!link?.up) return;
    const { subscriber, apn } = link;
    for (const activity of subscriber.activities) if (activity.service.apn === apn) this.loseFlow(activity.id);
    const isStanding = STANDING_APNS[subscriber.device].some((standing) => standing === apn);
    this.backOff(id, link, isStanding ? 1 : 0, () => {
      if (this.sessions.get(id) === link) this.openSession(subscriber, apn);
    });
  }

  private loseFlow(id: string): void {
    const link = this.flows.get(id);
    if (!link?.up) return;
    this.backOff(id, link, link.activity.service.holdMs === Infinity ? 1 : PERSISTENCE, () => {
      if (this.flows.has(id)) this.openFlow(link.activity);
    });
  }

  private backOff(id: string, link: Link, persistence: number, retry: () => void): void {
    link.up = false;
    const random = new Random(this.seed, 'retry', id, link.failures);
    const waitMs = Math.min(LONGEST_BACK_OFF_MS, FIRST_BACK_OFF_MS * 2 ** link.failures);
    link.failures += 1;
    if (random.chance(persistence)) this.agenda.after(waitMs * random.between(0.5, 1.5), retry);
  }
}
