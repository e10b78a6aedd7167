import type { Rates } from '@/server/engine';
import type { Agenda } from './agenda';
import type { Population } from './population';
import { canUse, DOWNLINK_MIX, UPLINK_MIX, type Mix, type Popular } from './services';
import type { Site } from './sites';
import type { Activity, Device, Subscriber } from './subscribers';
import type { Demand, Workload } from './workload';

interface Direction {
  readonly rate: keyof Rates;
  readonly mix: Mix;
  /** Beyond this, flows grow instead of multiplying, so that no demand is too large to model. */
  readonly mostKbps: number;
}

const DOWNLINK: Direction = { rate: 'dlKbps', mix: DOWNLINK_MIX, mostKbps: 400_000 };
const UPLINK: Direction = { rate: 'ulKbps', mix: UPLINK_MIX, mostKbps: 150_000 };

const DEVICES: readonly [[Device, number], ...[Device, number][]] = [
  ['phone', 50],
  ['tablet', 36],
  ['sensor', 14],
];
const IDLE_PEOPLE = 22;
const KBPS_PER_PERSON = 820;
const MOST_ACTIVITIES = 2;
const SEARCH_DRAWS = 8;
/** A choice that leans takes the best, or the cheapest, plan of this many. */
const LEANING_DRAWS = 7;

/** How strongly arrivals lean against a gap between traffic and demand. */
const PULL = 2;
/** As shares of capacity: the gap that is left to arrivals and departures, and how much of the rest a step closes. */
const DRIFTING = { slack: 0.1, stride: 0.04 };
const EXACT = { slack: 0.02, stride: Infinity };

/** Steers each cell's people and activities after its demand. It counts what is wanted, not what is carried. */
export class Traffic {
  constructor(
    private readonly agenda: Agenda,
    private readonly population: Population,
    private readonly workload: Pick<Workload, 'stepMs' | 'exact'>,
  ) {}

  steer(site: Site, demand: Demand): void {
    this.steerPeople(site, demand);
    this.steerActivities(site, demand, DOWNLINK);
    this.steerActivities(site, demand, UPLINK);
  }

  /** People who come in through `door` with their flows running, so that no barring keeps them out. */
  sendCrowd(site: Site, dlKbps: number, affluence: number, door = doorTo(site)): void {
    const rateScale = Math.max(1, dlKbps / DOWNLINK.mostKbps);
    for (let sent = 0; sent < dlKbps;) {
      const service = site.random.pickWeighted(DOWNLINK_MIX, dataShareOf);
      const subscriber = this.population.arrive(door, 'phone', drawsFor(site, affluence));
      sent += this.population.begin(subscriber, service, { rateScale }).dlKbps;
      this.population.move(subscriber, site);
    }
  }

  private steerPeople(site: Site, demand: Demand): void {
    const { random, people } = site;
    site.wantedPeople = IDLE_PEOPLE + Math.min(demand.dlKbps, DOWNLINK.mostKbps) / KBPS_PER_PERSON;
    const gap = site.wantedPeople - people.length;
    for (let count = random.round(gap / 8); count > 0; count--) {
      this.welcome(site, random.pickWeighted(DEVICES, ([, share]) => share)[0], demand);
    }
    for (let count = random.round((-gap - 0.15 * site.wantedPeople) / 8); count > 0; count--) {
      const subscriber = random.pick(people);
      if (subscriber?.activities.length === 0) this.population.leave(subscriber);
    }
  }

  private steerActivities(site: Site, demand: Demand, direction: Direction): void {
    const { rate, mix } = direction;
    const { random } = site;
    const { slack, stride } = this.workload.exact ? EXACT : DRIFTING;
    const rateScale = Math.max(1, demand[rate] / direction.mostKbps);
    const capacity = Math.min(site.cell[rate], direction.mostKbps * rateScale);
    const start = (service: Popular): Activity =>
      this.population.begin(this.findUser(site, service, demand), service, { rateScale });

    const own = sumOver(mix, (service) => site.wantedRates.get(service)?.[rate] ?? 0);
    let gap = demand[rate];
    for (const wanted of site.wantedRates.values()) gap -= wanted[rate];

    let excess = Math.min(Math.abs(gap) - slack * capacity, stride * Math.max(capacity, demand[rate]));
    if (gap > 0) while (excess > 0) excess -= start(random.pickWeighted(mix, dataShareOf))[rate];
    else if (excess > 0) this.thinOut(site, direction, excess);

    // Little's law gives the arrivals that sustain a level of traffic.
    const sustained = Math.max(0, own + (this.workload.exact ? gap : (1 + PULL) * Math.min(gap, slack * capacity)));
    const inProgress = sustained / rateScale / sumOver(mix, (service) => service.share * service[rate]);
    const meanGapMs = 1 / (inProgress * sumOver(mix, turnoverOf));
    for (let at = random.exponential(meanGapMs); at < this.workload.stepMs; at += random.exponential(meanGapMs)) {
      this.agenda.after(at, () => {
        if (site.wantedPeople > 0) start(random.pickWeighted(mix, turnoverOf));
      });
    }
  }

  /** Ends data flows early. Calls run their course. */
  private thinOut({ people, random }: Site, { rate, mix }: Direction, kbps: number): void {
    const candidates = people.flatMap(({ activities }) =>
      activities.filter((activity) => activity.service.apn === 'internet' && isOf(mix, activity)),
    );
    for (let ended = 0; ended < kbps;) {
      const [activity] = candidates.splice(Math.floor(random.between(0, candidates.length)), 1);
      if (!activity) return;
      this.population.end(activity);
      ended += activity[rate];
    }
  }

  private findUser(site: Site, service: Popular, demand: Demand): Subscriber {
    let best: Subscriber | undefined;
    let wanted = drawsFor(site, demand.affluence);
    for (let draws = wanted * SEARCH_DRAWS; draws > 0 && wanted > 0; draws--) {
      const candidate = site.random.pick(site.people);
      if (!candidate || !isFreeFor(candidate, service)) continue;
      if (!best || Math.sign(best.level - candidate.level) === Math.sign(demand.affluence)) best = candidate;
      wanted -= 1;
    }
    return best ?? this.welcome(site, service.device, demand);
  }

  /** A crowd gathers on foot, so most who join a busy cell are handed over to it. */
  private welcome(site: Site, device: Device, demand: Demand): Subscriber {
    const isBusy = demand.dlKbps > 0.75 * site.cell.dlKbps || demand.ulKbps > 0.75 * site.cell.ulKbps;
    const entrance = isBusy && device !== 'sensor' ? doorTo(site) : site;
    const subscriber = this.population.arrive(entrance, device);
    this.population.move(subscriber, site);
    return subscriber;
  }
}

/** The emptiest neighbour, which is the least likely to be barring. */
function doorTo(site: Site): Site {
  const crowding = ({ wantedPeople, cell }: Site): number => (wantedPeople - IDLE_PEOPLE) / cell.dlKbps;
  return site.neighbours.reduce((a, b) => (crowding(b) < crowding(a) ? b : a), site.neighbours[0] ?? site);
}

function drawsFor(site: Site, affluence: number): number {
  return site.random.chance(Math.abs(affluence)) ? LEANING_DRAWS : 1;
}

function isFreeFor({ device, activities }: Subscriber, service: Popular): boolean {
  return (
    canUse(device, service) &&
    activities.length < MOST_ACTIVITIES &&
    activities.every((activity) => activity.service !== service)
  );
}

function isOf(mix: Mix, activity: Activity): boolean {
  return mix.some((service) => service === activity.service);
}

/** Only data is started in a rush, as only data is ended early. */
function dataShareOf({ apn, share }: Popular): number {
  return apn === 'internet' ? share : 0;
}

function turnoverOf({ share, holdMs }: Popular): number {
  return share / holdMs;
}

function sumOver(mix: Mix, valueOf: (service: Popular) => number): number {
  return mix.reduce((sum, service) => sum + valueOf(service), 0);
}
