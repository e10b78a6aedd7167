import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Interface } from '@/server/services/schemas/diameter';
import { leniently, outcomeOf } from '../base/answers';
import { AVP } from '../codec/dictionary';
import { decodeHeader, decodeMessage, isRequest, type Message } from '../codec/message';
import { Ring, type Captured, type Direction, type RingSize } from './ring';
import { imsisIn } from './summary';
import { interfaceOf, isError, Tally } from './tally';

const SLICE_MS = 5;
/** With more than this to decode, each look is followed by a rest, so that watching cannot slow the answers much. */
const LARGE_BACKLOG = 2_000;
const REST_PER_WORK = 9;

/** What the PCRF knows, for sessions that began before the oldest message that is kept. */
export type FindUe = (sessionId: string, address: string | undefined) => string | undefined;

export interface TraceFilter {
  readonly ue?: string | undefined;
  readonly interface?: Interface | undefined;
  readonly errorsOnly?: boolean | undefined;
}

/** What a message is found by. */
export interface Entry {
  readonly id: number;
  readonly interface: Interface;
  readonly failed: boolean;
  /** Its session's, so that a message that names no UE is tied to one by any other that does. */
  readonly subject: { ues: readonly string[] };
}

/** Recent messages and running counts. Nothing is decoded until somebody looks. */
export class Trace {
  readonly ring: Ring;
  readonly tally = new Tally();
  private entries: Entry[] = [];
  private readonly subjects = new Map<string, Entry['subject']>();
  private readonly ueByAddress = new Map<string, string>();
  private indexing: Promise<void> = Promise.resolve();
  private indexedId = 0;
  private restedAt = 0;

  constructor(
    private readonly findUe: FindUe,
    size?: RingSize,
  ) {
    this.ring = new Ring(size);
  }

  record(direction: Direction, frame: Buffer, peer: string | undefined, at = Date.now()): void {
    this.ring.add(at, direction, frame, peer);
    this.tally.count(this.ring.newestId, at, direction, frame);
  }

  /** Oldest first. Under traffic, some may have left the ring by the time they are asked for. */
  async find({ ue, interface: name, errorsOnly }: TraceFilter): Promise<Entry[]> {
    const catchUp = (): Promise<void> => this.catchUp();
    await (this.indexing = this.indexing.then(catchUp, catchUp));
    return this.entries.filter(
      (entry) =>
        (name === undefined || entry.interface === name) &&
        (!errorsOnly || entry.failed) &&
        (ue === undefined || entry.subject.ues.includes(ue)),
    );
  }

  private async catchUp(): Promise<void> {
    if (this.ring.newestId - this.indexedId > LARGE_BACKLOG)
      await sleep(Math.max(0, this.restedAt - performance.now()));
    const { newestId, oldestId } = this.ring;
    const startedAt = performance.now();
    let yieldAt = startedAt + SLICE_MS;
    for (let id = Math.max(oldestId, this.indexedId + 1); id <= newestId; id += 1) {
      const captured = this.ring.get(id);
      if (captured) this.entries.push(this.index(captured));
      if (performance.now() < yieldAt) continue;
      await nextTurn();
      yieldAt = performance.now() + SLICE_MS;
    }
    this.indexedId = newestId;
    this.forgetBefore(oldestId);
    this.restedAt = performance.now() + REST_PER_WORK * (performance.now() - startedAt);
  }

  private forgetBefore(oldestId: number): void {
    this.entries = this.entries.filter(({ id }) => id >= oldestId);
    const kept = new Set(this.entries.map(({ subject }) => subject));
    for (const [id, subject] of this.subjects) if (!kept.has(subject)) this.subjects.delete(id);
    for (const address of this.ueByAddress.keys()) {
      if (this.ueByAddress.size <= this.ring.size.messages) break;
      this.ueByAddress.delete(address);
    }
  }

  private index({ id, bytes }: Captured): Entry {
    const message = leniently(() => decodeMessage(bytes));
    const outcome = message && !isRequest(message) ? outcomeOf(message) : undefined;
    return {
      id,
      interface: interfaceOf(decodeHeader(bytes).application),
      failed: outcome !== undefined && isError(outcome),
      subject: (message && leniently(() => this.subjectOf(message))) ?? { ues: [] },
    };
  }

  private subjectOf({ avps, application }: Message): Entry['subject'] | undefined {
    const sessionId = avps.get(AVP.sessionId);
    if (sessionId === undefined) return undefined;
    const named = imsisIn(avps);
    const known = this.subjects.get(sessionId);
    // On Np, a Session-Id may serve for one report after another.
    const subject = known && (named.length === 0 || known.ues.length === 0) ? known : { ues: named };
    this.subjects.set(sessionId, subject);

    const address = avps.get(AVP.framedIpAddress) ?? avps.get(AVP.framedIpv6Prefix);
    if (subject.ues.length === 0) {
      const ue = this.ueByAddress.get(address ?? '') ?? this.findUe(sessionId, address);
      subject.ues = named.length > 0 || ue === undefined ? named : [ue];
    }
    const [ue] = subject.ues;
    if (ue !== undefined && address !== undefined && interfaceOf(application) === 'Gx')
      this.ueByAddress.set(address, ue);
    return subject;
  }
}
