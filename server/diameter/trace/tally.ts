import { SECOND_MS } from '@/lib/time';
import type { Interface } from '@/server/services/schemas/diameter';
import { padded } from '../codec/avp';
import { APPLICATION, AVP } from '../codec/dictionary';
import { isSuccess, RESULT, type Outcome } from '../codec/errors';
import { FLAG, HEADER_SIZE } from '../codec/message';
import type { Direction } from './ring';

const SECONDS_KEPT = 60;
/** A peer that invents result codes cannot make the list grow for ever. */
const MOST_KINDS_OF_ERROR = 100;

type Counts = Record<Interface, number>;

export interface Second extends Counts {
  readonly at: number;
  errors: number;
}

export interface ErrorCount {
  readonly direction: Direction;
  readonly interface: Interface;
  readonly outcome: Outcome;
  count: number;
  lastAt: number;
  lastId: number;
}

export function interfaceOf(application: number): Interface {
  if (application === APPLICATION.gx) return 'Gx';
  if (application === APPLICATION.rx) return 'Rx';
  return application === APPLICATION.np ? 'Np' : 'Base';
}

const none = (): Counts => ({ Gx: 0, Rx: 0, Np: 0, Base: 0 });

/** Counts every message, from its header and its result alone. */
export class Tally {
  readonly messages: Record<Direction, Counts> = { in: none(), out: none() };
  readonly errorTotals: Record<Direction, Counts> = { in: none(), out: none() };
  private readonly errorsByKind = new Map<string, ErrorCount>();
  private readonly seconds: Second[] = [];

  /** The most recent first. */
  get errors(): ErrorCount[] {
    return [...this.errorsByKind.values()].sort((a, b) => b.lastId - a.lastId);
  }

  count(id: number, at: number, direction: Direction, frame: Buffer): void {
    const name = interfaceOf(frame.readUInt32BE(8));
    const second = this.secondOf(at);
    second[name] += 1;
    this.messages[direction][name] += 1;
    if (frame.readUInt8(4) & FLAG.request) return;

    const outcome = peekOutcome(frame, HEADER_SIZE, frame.length);
    if (outcome === undefined || !isError(outcome)) return;
    second.errors += 1;
    this.errorTotals[direction][name] += 1;
    const key = `${direction} ${name} ${typeof outcome === 'number' ? outcome : -outcome.experimental}`;
    const count = (this.errorsByKind.get(key)?.count ?? 0) + 1;
    if (count > 1 || this.errorsByKind.size < MOST_KINDS_OF_ERROR)
      this.errorsByKind.set(key, { direction, interface: name, outcome, count, lastAt: at, lastId: id });
  }

  /** The last minute's whole seconds, oldest first. */
  lastMinute(now: number): Second[] {
    const start = now - (now % SECOND_MS) - SECONDS_KEPT * SECOND_MS;
    return Array.from({ length: SECONDS_KEPT }, (_, index) => {
      const at = start + index * SECOND_MS;
      return this.seconds.find((second) => second.at === at) ?? { at, errors: 0, ...none() };
    });
  }

  private secondOf(now: number): Second {
    const at = now - (now % SECOND_MS);
    const latest = this.seconds.at(-1);
    if (latest?.at === at) return latest;
    const second = { at, errors: 0, ...none() };
    if (this.seconds.push(second) > SECONDS_KEPT + 1) this.seconds.shift();
    return second;
  }
}

/** A redirect is how an agent is meant to answer. */
export function isError(outcome: Outcome): boolean {
  return !isSuccess(outcome) && outcome !== RESULT.redirect;
}

/** Stops at the result, which comes early, where `outcomeOf` would first index every AVP. */
function peekOutcome(frame: Buffer, start: number, end: number): Outcome | undefined {
  for (let offset = start; offset + 12 <= end;) {
    const code = frame.readUInt32BE(offset);
    const length = frame.readUIntBE(offset + 5, 3);
    if (length < 8 || offset + length > end) return undefined;
    if (length === 12 && code === AVP.resultCode.code) return frame.readUInt32BE(offset + 8);
    if (length === 12 && code === AVP.experimentalResultCode.code)
      return { experimental: frame.readUInt32BE(offset + 8) };
    if (code === AVP.experimentalResult.code && start === HEADER_SIZE)
      return peekOutcome(frame, offset + 8, offset + length);
    offset += padded(length);
  }
  return undefined;
}
