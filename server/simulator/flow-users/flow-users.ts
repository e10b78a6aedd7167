import type { AnyCommand, PlaneResult, UserPlane } from '@/server/flows';
import { Agenda, SECOND } from '../model/agenda';
import { castOf, type Member } from './cast';
import type { Script } from './habits';

const STAGGER_MS = 15 * SECOND;
const RECONNECT_MS = 20 * SECOND;

/** The town's few dozen UEs with flow policy. Like `Simulation`, it is a seeded source of commands with no clock. */
export class FlowUsers {
  private readonly agenda = new Agenda(0);
  private readonly members: ReadonlyMap<string, Member>;
  private readonly connected = new Set<Member>();
  private readonly rounds = new Map<Member, Script>();
  private readonly outbox: AnyCommand[] = [];

  /** It carries on with any sessions and flows that an earlier run left in the plane. */
  constructor(seed: number, plane: UserPlane) {
    this.members = new Map(castOf(seed).map((member) => [member.session, member]));
    for (const member of this.members.values()) {
      if (plane.sessions.has(member.session)) this.connected.add(member);
      member.flow = plane.of(member.session).flows[0]?.id;
      this.agenda.after(member.random.between(0, STAGGER_MS), () => this.proceed(member));
    }
  }

  /** How many things it is keeping track of. */
  get size(): number {
    return this.agenda.size + this.rounds.size + this.outbox.length;
  }

  /** Connects those whose tokens come with their session. Sent early enough, it lets a demo show tokens expire. */
  connectTokenHolders(): AnyCommand[] {
    return [...this.members.values()].flatMap(({ connects }) => connects.filter(({ policy }) => policy));
  }

  advance(ms: number): AnyCommand[] {
    this.agenda.runUntil(this.agenda.now + ms);
    return this.outbox.splice(0);
  }

  learn(command: AnyCommand, { reason, flow, packet }: PlaneResult): void {
    const member = 'session' in command ? this.members.get(command.session) : undefined;
    if (!member) return;
    member.flow = flow?.flow ?? packet?.flow ?? member.flow;
    if (command.op === 'connect' && (!reason || reason === 'DUPLICATE_ID')) this.connected.add(member);
    if (reason === 'UNKNOWN_SESSION') this.connected.delete(member);
    if (command.op !== 'packet' || command.tokenOf === undefined) return;
    if (packet?.token === 'EXPIRED' || packet?.token === 'RETIRED_KEY') {
      this.outbox.push({ op: 'renewTokens', flow: command.tokenOf });
    }
    // A policy that came with the session comes back only with a new one.
    if (reason === 'UNKNOWN_FLOW' && member.connects[0]?.policy) {
      this.outbox.push({ op: 'detach', session: member.session });
      this.connected.delete(member);
    }
  }

  private proceed(member: Member): void {
    const round = this.rounds.get(member) ?? this.roundOf(member);
    this.rounds.set(member, round);
    let step = round.next();
    for (; !step.done && typeof step.value !== 'number'; step = round.next()) this.outbox.push(step.value);
    if (step.done) this.rounds.delete(member);
    this.agenda.after(typeof step.value === 'number' ? step.value : 0, () => this.proceed(member));
  }

  private *roundOf(member: Member): Script {
    while (!this.connected.has(member)) {
      yield* member.connects;
      yield SECOND;
      if (!this.connected.has(member)) yield RECONNECT_MS;
    }
    for (const step of member.habit(member)) {
      yield step;
      if (!this.connected.has(member)) return;
    }
  }
}
