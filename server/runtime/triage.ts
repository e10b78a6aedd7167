import { WORST_CRITICAL_ARP_LEVEL, type Network } from '@/server/engine';
import type { AnyCommand } from '@/server/flows';
import { levelOf, subjectsOf } from './urgency';

/** Of a batch. It goes to whoever has waited longest, so that the worst ARP is late but never starved. */
const SHARE_OF_THE_OLDEST = 0.2;
const LARGEST_SMALL_CALL = 100;

interface Call {
  readonly commands: readonly AnyCommand[];
}

export function sizeOf({ commands }: Call): number {
  return Math.max(1, commands.length);
}

/** One urgent command must not carry thousands of others past the queue. */
export function isBulk(call: Call): boolean {
  return sizeOf(call) > LARGEST_SMALL_CALL;
}

/** Chooses a batch from a backlog: the best ARP first, each with the earlier calls that it depends on. */
export class Triage {
  private readonly levels = new WeakMap<Call, number>();
  /** The earlier calls that are about the same UE, session or flow, or report on the same cell. */
  private readonly after = new Map<Call, Set<Call>>();
  private readonly lastAbout = new Map<string, { readonly call: Call; readonly imsi: string | undefined }>();
  private readonly subjects = new WeakMap<Call, string[]>();

  constructor(private readonly network: () => Network) {}

  levelOf(call: Call): number {
    const level = this.levels.get(call) ?? levelOf(call.commands, this.network());
    this.levels.set(call, level);
    return level;
  }

  /** `calls` are all that wait, oldest first. Beyond the first `ordinary` of them, only the critical are chosen. */
  choose(calls: readonly Call[], ordinary: number, room: number): Set<Call> {
    for (const call of calls) if (!this.after.has(call)) this.link(call);
    const chosen = new Set<Call>();
    let size = 0;
    const take = (call: Call): void => {
      for (const due = [call]; due.length > 0;) {
        const next = due.pop();
        if (!next || chosen.has(next) || !this.after.has(next)) continue;
        chosen.add(next);
        size += sizeOf(next);
        for (const earlier of this.after.get(next) ?? []) due.push(earlier);
      }
    };

    const reserved = room * SHARE_OF_THE_OLDEST;
    for (const call of calls.slice(0, ordinary)) if (size < reserved) take(call);
    // However large the oldest was, the rest of the room is still there.
    size = Math.min(size, reserved);
    const eligible = calls.filter((call, place) => place < ordinary || this.levelOf(call) <= WORST_CRITICAL_ARP_LEVEL);
    eligible.sort((a, b) => this.levelOf(a) - this.levelOf(b) || Number(isBulk(a)) - Number(isBulk(b)));
    for (const call of eligible) if (size < room) take(call);
    return chosen;
  }

  /** For each call that leaves the queue, however it does. */
  forget(call: Call): void {
    if (!this.after.delete(call)) return;
    for (const subject of this.subjects.get(call) ?? []) {
      if (this.lastAbout.get(subject)?.call === call) this.lastAbout.delete(subject);
    }
  }

  private link(call: Call): void {
    const subjects: string[] = [];
    const earlier = new Set<Call>();
    const note = (subject: string, imsi?: string): void => {
      const last = this.lastAbout.get(subject);
      if (last) earlier.add(last.call);
      this.lastAbout.set(subject, { call, imsi });
      subjects.push(subject);
    };
    for (const { imsi, names } of call.commands.flatMap((command) => subjectsOf(command, this.network()))) {
      // Only the call that opens it knows the UE of a session that is still in the queue.
      const owners = [imsi, ...names.map((name) => this.lastAbout.get(name)?.imsi)].filter(
        (each) => each !== undefined,
      );
      for (const owner of owners) note(`ue ${owner}`);
      for (const name of names) note(name, owners[0]);
    }
    // Ticks and bare writes of peers' state keep their order among themselves.
    if (subjects.length === 0) note('nothing');
    this.subjects.set(call, subjects);
    this.after.set(call, earlier);
  }
}
