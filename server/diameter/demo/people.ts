import type { Arp } from '@/server/engine';
import type { Random } from '@/server/simulator/model/random';
import { imsiOf, ordinaryArp, protectedArp, SUBSCRIBER_NUMBERS } from '@/server/simulator/model/subscribers';
import type { CallWish, SimulatedApplication } from './application';
import type { GatewaySession, SimulatedGateway } from './gateway';

const PEOPLE = 36;
const RESPONDERS = 4;
/** One in this many goes wherever the town is busiest. */
const CROWD_FOLLOWERS = 3;
const AMBR = { dlKbps: 100_000, ulKbps: 30_000 };

/** Their addresses lie above the town's. */
const APNS = {
  internet: { subnet: '10.200.0', qci: 9, arp: ordinaryArp(11) },
  ims: { subnet: '10.201.0', qci: 5, arp: ordinaryArp(7) },
  mcx: { subnet: '10.202.0', qci: 69, arp: protectedArp(4) },
} satisfies Record<string, { subnet: string; qci: number; arp: Arp }>;
type Apn = keyof typeof APNS;

interface Habit extends Omit<CallWish, 'ip'> {
  readonly apn: Apn;
  readonly share: number;
}
type Habits = readonly [Habit, ...Habit[]];

const EVERYDAY: Habits = [
  { apn: 'ims', share: 3, media: ['audio'] },
  { apn: 'ims', share: 2, media: ['audio', 'video'] },
  { apn: 'internet', share: 4, media: ['data'] },
];
const ON_DUTY: Habits = [
  { apn: 'mcx', share: 3, media: ['audio'], mcptt: 'talk-group', sharesPriority: true },
  { apn: 'mcx', share: 1, media: ['audio'], mcptt: 'emergency', sharesPriority: true, priority: 15 },
];

export interface Place {
  readonly ecgi: string;
  readonly isCongested: boolean;
}

interface Person {
  readonly number: number;
  readonly habits: Habits;
  readonly mostCalls: number;
  readonly sessions: Map<Apn, GatewaySession>;
  calls: string[];
  ecgi?: string;
}

/** The few dozen UEs that reach Headroom over Gx and Rx. They move, call and hang up, and now and then switch off. */
export class People {
  private readonly all: Person[] = Array.from({ length: PEOPLE }, (_, index) => ({
    number: index + 1,
    ...(index < RESPONDERS ? { habits: ON_DUTY, mostCalls: 2 } : { habits: EVERYDAY, mostCalls: 1 }),
    sessions: new Map(),
    calls: [],
  }));

  constructor(
    private readonly gateway: SimulatedGateway,
    private readonly application: SimulatedApplication,
    private readonly random: Random,
  ) {}

  /** Everybody switches on in a calm cell and makes a call. Then those who follow crowds go and join one. */
  async arrive(places: readonly Place[]): Promise<void> {
    const calm = places.filter(({ isCongested }) => !isCongested);
    await Promise.all(
      this.all.map(async (person) => {
        await this.switchOn(person, calm.length > 0 ? calm : places);
        await this.call(person);
        if (followsCrowds(person)) await this.move(person, places);
      }),
    );
  }

  /** One of them does one thing. */
  async step(places: readonly Place[]): Promise<void> {
    const { random } = this;
    const person = random.pick(this.all);
    if (!person) return;
    for (const [apn, { id }] of person.sessions) if (!this.gateway.sessions.has(id)) person.sessions.delete(apn);
    person.calls = person.calls.filter((id) => this.application.calls.has(id));

    if (person.habits.some(({ apn }) => !person.sessions.has(apn))) return this.switchOn(person, places);
    if (random.chance(0.35)) return this.move(person, places);
    if (person.calls.length === 0 && random.chance(0.08)) return this.switchOff(person);
    return person.calls.length < person.mostCalls ? this.call(person) : this.hangUp(person);
  }

  private async switchOn(person: Person, places: readonly Place[]): Promise<void> {
    // A cell that is gone would come back as a new one if it were named.
    const ecgi = (places.find((place) => place.ecgi === person.ecgi) ?? this.random.pick(places))?.ecgi;
    if (ecgi === undefined) return;
    person.ecgi = ecgi;
    const imsi = imsiOf(SUBSCRIBER_NUMBERS + person.number);
    for (const { apn } of person.habits) {
      if (person.sessions.has(apn)) continue;
      const { qci, arp } = APNS[apn];
      const session = await this.gateway.attach({ imsi, apn, ip: addressOf(person, apn), ecgi, qci, arp, ambr: AMBR });
      if (session) person.sessions.set(apn, session);
    }
  }

  private async switchOff({ sessions }: Person): Promise<void> {
    for (const session of sessions.values()) await this.gateway.detach(session);
  }

  private async move(person: Person, places: readonly Place[]): Promise<void> {
    const elsewhere = places.filter(({ ecgi }) => ecgi !== person.ecgi);
    const crowded = followsCrowds(person) ? elsewhere.filter(({ isCongested }) => isCongested) : [];
    const place = this.random.pick(crowded.length > 0 ? crowded : elsewhere);
    if (!place) return;
    person.ecgi = place.ecgi;
    for (const session of person.sessions.values()) await this.gateway.move(session, place.ecgi);
  }

  private async call(person: Person): Promise<void> {
    const habit = this.random.pickWeighted(person.habits, ({ share }) => share);
    if (!person.sessions.has(habit.apn)) return;
    const id = await this.application.call({ ...habit, ip: addressOf(person, habit.apn) });
    if (id !== undefined) person.calls.push(id);
  }

  private async hangUp({ calls }: Person): Promise<void> {
    const id = calls.shift();
    if (id !== undefined) await this.application.hangUp(id);
  }
}

function followsCrowds({ number }: Person): boolean {
  return number % CROWD_FOLLOWERS === 0;
}

function addressOf({ number }: Person, apn: Apn): string {
  return `${APNS[apn].subnet}.${number}`;
}
