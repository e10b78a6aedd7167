import ipaddr from 'ipaddr.js';
import type { Db } from '@/server/db/client';
import { readPeerState } from '@/server/db/peer-state';
import type { Command, Result } from '@/server/engine';
import { UnavailableError, type Runtime } from '@/server/runtime';
import { mirrorFilters } from './filters';
import type { GxRecord } from './record';

const KIND = 'gx';
const MOST_ABORTED_CALLS = 10_000;

/** The Gx sessions, as stored, indexed for binding. */
export class Registry {
  private readonly records = new Map<string, GxRecord>();
  private readonly idByCall = new Map<string, string>();
  /** Oldest first: address pools of two APNs may overlap. */
  private readonly idsByAddress = new Map<string, string[]>();
  private readonly prefixLengths = new Set<number>();
  private readonly turns = new Map<string, Promise<unknown>>();
  /** Calls that we have ended, and whose STR is still to come. */
  private readonly aborted = new Set<string>();
  private outages = 0;
  private outagesAtLoad = -1;

  constructor(
    private readonly db: Db,
    private readonly runtime: Runtime,
  ) {}

  get size(): number {
    return this.records.size;
  }

  get callCount(): number {
    return this.idByCall.size;
  }

  /** False while it may differ from the database. */
  get isCurrent(): boolean {
    return this.outagesAtLoad === this.outages;
  }

  assertCurrent(): void {
    if (!this.isCurrent) throw new UnavailableError();
  }

  noteOutage(): void {
    this.outages += 1;
  }

  async load(): Promise<void> {
    const { outages } = this;
    const stored = [];
    for await (const record of readPeerState<GxRecord>(this.db, KIND)) stored.push(record);
    for (const id of [...this.records.keys()]) this.index(id, null);
    for (const record of stored.sort((a, b) => a.since - b.since)) this.index(record.id, record);
    this.outagesAtLoad = outages;
  }

  get(id: string): GxRecord | undefined {
    return this.records.get(id);
  }

  all(): IterableIterator<GxRecord> {
    return this.records.values();
  }

  idOfCall(callId: string): string | undefined {
    return this.idByCall.get(callId);
  }

  noteAborted(callId: string): void {
    const [oldest = ''] = this.aborted.add(callId);
    if (this.aborted.size > MOST_ABORTED_CALLS) this.aborted.delete(oldest);
  }

  /** True once for each. */
  takeAborted(callId: string): boolean {
    return this.aborted.delete(callId);
  }

  /** The sessions that hold an address, or a prefix that it lies in. Newest first. */
  holdersOf(address: string): GxRecord[] {
    const [host = ''] = address.split('/');
    const keys = host.includes(':') ? [...this.prefixLengths].map((bits) => prefixKey(`${host}/${bits}`)) : [host];
    return keys
      .flatMap((key) => this.idsByAddress.get(key) ?? [])
      .flatMap((id) => this.records.get(id) ?? [])
      .reverse();
  }

  /** Runs the work on one session one piece at a time, so that each starts from what the last one stored. */
  inTurn<Value>(id: string, work: () => Promise<Value>): Promise<Value> {
    const turn = this.turns.get(id)?.then(work, work) ?? work();
    this.turns.set(id, turn);
    const leave = (): void => {
      if (this.turns.get(id) === turn) this.turns.delete(id);
    };
    turn.then(leave, leave);
    return turn;
  }

  hasWorkOn(id: string): boolean {
    return this.turns.has(id);
  }

  /** Works, in its turn, on a session as it is by then: unless it has ended, or its id has gone to a new one. */
  async revisit({ id, since }: GxRecord, work: (current: GxRecord) => Promise<unknown>): Promise<void> {
    await this.inTurn(id, async () => {
      const current = this.records.get(id);
      if (current?.since === since) await work(current);
    });
  }

  /** Applies commands, and in the same transaction stores the record that follows from their results. Null removes it. */
  async commit(
    id: string,
    commands: readonly Command[],
    after: (results: Result[]) => GxRecord | null,
  ): Promise<Result[]> {
    this.assertCurrent();
    const outcome: { record?: GxRecord | null } = {};
    const results = await this.runtime.submit(commands, {
      peerState: (all) => [{ kind: KIND, id, state: (outcome.record = after(all)) }],
      followUp: () => mirrorFilters(this.records.get(id), outcome.record),
    });
    this.index(id, outcome.record ?? null);
    return results;
  }

  private index(id: string, record: GxRecord | null): void {
    const before = this.records.get(id);
    for (const call of before?.calls ?? []) this.idByCall.delete(call.id);
    for (const call of record?.calls ?? []) this.idByCall.set(call.id, id);
    if (record) this.records.set(id, record);
    else this.records.delete(id);
    if (before?.ipv4 === record?.ipv4 && before?.ipv6Prefix === record?.ipv6Prefix) return;

    for (const key of keysOf(before)) {
      const others = this.idsByAddress.get(key)?.filter((other) => other !== id) ?? [];
      if (others.length > 0) this.idsByAddress.set(key, others);
      else this.idsByAddress.delete(key);
    }
    for (const key of keysOf(record)) this.idsByAddress.set(key, [...(this.idsByAddress.get(key) ?? []), id]);
    if (record?.ipv6Prefix) this.prefixLengths.add(ipaddr.parseCIDR(record.ipv6Prefix)[1]);
  }
}

/** TS 23.401 5.3.1.2.2: a UE owns a whole /64, though gateways often report one address of it as a /128. */
export function uePrefix(prefix: string): string {
  const [ip, bits] = ipaddr.IPv6.parseCIDR(prefix);
  return prefixKey(`${ip.toString()}/${Math.min(64, bits)}`);
}

function prefixKey(cidr: string): string {
  return `${ipaddr.IPv6.networkAddressFromCIDR(cidr).toString()}/${cidr.split('/')[1] ?? ''}`;
}

function keysOf(record: GxRecord | null | undefined): string[] {
  return [record?.ipv4 ?? [], record?.ipv6Prefix ?? []].flat();
}
