import type { Rates } from '@/server/engine';
import { MINUTE, type Agenda } from './agenda';
import type { Handsets } from './handsets';
import { Random } from './random';
import type { Service } from './services';
import { countActivity, type Site } from './sites';
import {
  APNS,
  flowIdOf,
  imsiOf,
  planOf,
  STANDING_APNS,
  SUBSCRIBER_NUMBERS,
  type Activity,
  type Device,
  type Subscriber,
} from './subscribers';

const MEAN_STAY_MS = 60 * MINUTE;
const MEAN_DWELL_MS = 14 * MINUTE;

/** Who is where, and what each of them wants. Everything that it starts also ends by itself. */
export class Population {
  readonly byImsi = new Map<string, Subscriber>();
  readonly responders = new Set<Subscriber>();
  /** Of the next visit or flow. */
  nextSerial = 1;

  constructor(
    private readonly seed: number,
    private readonly agenda: Agenda,
    private readonly handsets: Handsets,
  ) {}

  /** A newcomer switches on. Of several `draws`, the one with the best plan comes. */
  arrive(site: Site, device: Device, draws = 1): Subscriber {
    let imsi = this.unusedImsi(site);
    for (let draw = 1; draw < draws; draw++) {
      const rival = this.unusedImsi(site);
      if (planOf(this.seed, rival).level < planOf(this.seed, imsi).level) imsi = rival;
    }
    return this.switchOn(this.enrol(site, device, imsi));
  }

  enrol(site: Site, device: Device, imsi: string, visit = this.nextSerial++): Subscriber {
    const habits = new Random(this.seed, 'habits', imsi, this.agenda.now);
    const { tier, level } = planOf(this.seed, imsi);
    const subscriber: Subscriber = { tier, level, imsi, visit, device, habits, site, activities: [] };
    this.byImsi.set(imsi, subscriber);
    site.people.push(subscriber);
    if (device === 'responder') this.responders.add(subscriber);
    else this.leaveAfter(subscriber, habits.exponential(MEAN_STAY_MS));
    if (device !== 'sensor' && device !== 'guest') this.roam(subscriber);
    return subscriber;
  }

  switchOn(subscriber: Subscriber): Subscriber {
    for (const apn of STANDING_APNS[subscriber.device]) this.handsets.openSession(subscriber, apn);
    return subscriber;
  }

  leave(subscriber: Subscriber): void {
    for (const activity of [...subscriber.activities]) this.end(activity);
    for (const apn of APNS) this.handsets.closeSession(subscriber, apn);
    remove(subscriber.site.people, subscriber);
    this.byImsi.delete(subscriber.imsi);
    this.responders.delete(subscriber);
  }

  move(subscriber: Subscriber, site: Site): void {
    if (site === subscriber.site) return;
    remove(subscriber.site.people, subscriber);
    site.people.push(subscriber);
    for (const activity of subscriber.activities) {
      countActivity(subscriber.site, activity, -1);
      countActivity(site, activity, 1);
    }
    subscriber.site = site;
    this.handsets.handOver(subscriber);
  }

  begin(
    subscriber: Subscriber,
    service: Service,
    { rateScale = 1, holdMs = holdOf(subscriber, service) } = {},
  ): Activity {
    const scale = service.fixedRate ? 1 : rateScale * subscriber.habits.between(0.5, 1.5);
    const rates = { dlKbps: roundRate(service.dlKbps * scale), ulKbps: roundRate(service.ulKbps * scale) };
    const activity = this.track({ id: flowIdOf(this.nextSerial++), subscriber, service, ...rates }, holdMs);
    this.handsets.openFlow(activity);
    return activity;
  }

  /** Takes on a flow that the network carries already. */
  resume(subscriber: Subscriber, service: Service, { id, dlKbps, ulKbps }: Rates & { id: string }): void {
    this.handsets.openFlow(this.track({ id, subscriber, service, dlKbps, ulKbps }, holdOf(subscriber, service)), true);
  }

  end(activity: Activity): void {
    const { subscriber } = activity;
    if (!remove(subscriber.activities, activity)) return;
    countActivity(subscriber.site, activity, -1);
    this.handsets.closeFlow(activity);
    const isOnSos = ({ service }: Activity): boolean => service.apn === 'sos';
    if (isOnSos(activity) && !subscriber.activities.some(isOnSos)) this.handsets.closeSession(subscriber, 'sos');
  }

  private track(activity: Activity, holdMs: number): Activity {
    activity.subscriber.activities.push(activity);
    countActivity(activity.subscriber.site, activity, 1);
    if (holdMs < Infinity) this.agenda.after(holdMs, () => this.end(activity));
    return activity;
  }

  private unusedImsi({ random }: Site): string {
    for (;;) {
      const imsi = imsiOf(Math.floor(random.between(1, SUBSCRIBER_NUMBERS)));
      if (!this.byImsi.has(imsi)) return imsi;
    }
  }

  private isPresent(subscriber: Subscriber): boolean {
    return this.byImsi.get(subscriber.imsi) === subscriber;
  }

  /** Nobody switches off in the middle of something. */
  private leaveAfter(subscriber: Subscriber, delayMs: number): void {
    this.agenda.after(delayMs, () => {
      if (!this.isPresent(subscriber)) return;
      if (subscriber.activities.length > 0) this.leaveAfter(subscriber, 2 * MINUTE);
      else this.leave(subscriber);
    });
  }

  private roam(subscriber: Subscriber): void {
    const { habits } = subscriber;
    this.agenda.after(habits.exponential(MEAN_DWELL_MS), () => {
      if (!this.isPresent(subscriber)) return;
      const [one, other] = [habits.pick(subscriber.site.neighbours), habits.pick(subscriber.site.neighbours)];
      if (one && other) this.move(subscriber, vacancies(one) > vacancies(other) ? one : other);
      this.roam(subscriber);
    });
  }
}

function vacancies(site: Site): number {
  return site.wantedPeople - site.people.length;
}

/** Nothing ends as it begins, and nothing runs on for hours. */
function holdOf({ habits }: Subscriber, { holdMs }: Service): number {
  return holdMs * (0.1 + Math.min(4, habits.exponential(0.9)));
}

function roundRate(kbps: number): number {
  return kbps < 100 ? Math.ceil(kbps) : Math.round(kbps / 10) * 10;
}

function remove<Item>(items: Item[], item: Item): boolean {
  const index = items.indexOf(item);
  if (index >= 0) items.splice(index, 1);
  return index >= 0;
}
