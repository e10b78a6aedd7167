import { Heap, sessionOf, type Network, type Session } from '@/server/engine';
import { expiresAt } from '@/server/filters';
import type { Totals } from '../schemas/facts';
import type { LostFlow } from '../schemas/result';
import type { FlowRules } from '../schemas/rules';
import { SHIPPED_FLOW_RULES } from '../shipped';
import type { Core, PolicyFlow, SessionPlane } from './model';

/** Given from outside, so that the user plane itself needs no randomness. */
export interface TokenCrypto {
  /** At least 22 characters of base64url. */
  readonly hmac: (key: string, text: string) => string;
  readonly newKey: () => string;
}

const NO_TOTALS: Totals = { byWay: {}, byFallback: {}, refused: 0, messages: 0, messagesSaved: 0, tokens: {} };
const UNUSED = { templates: [], learning: [], flows: [], suspects: [], ended: [], recent: [] } as const;

/** The state beside a `Network`, with its indexes. A session that uses none of it has no entry. */
export class UserPlane {
  readonly sessions = new Map<string, SessionPlane>();
  readonly sessionByFlow = new Map<string, string>();
  /** Those of its sessions that the engine has changed since the plane last followed. */
  readonly stale = new Set<string>();
  /** Gathered during one command, for its result. */
  lostFlows: LostFlow[] = [];
  core: Core = { keys: [], nextFlowSerial: 1, totals: NO_TOTALS };
  /** 0 for the shipped rules. */
  rulesVersion = 0;
  /** Told the id of each session whose state here is made, changed or removed. */
  onChange: ((id: string) => void) | undefined;
  /** Use only postpones expiry, so a session is queued anew only when its turn comes or must come sooner. */
  private readonly turns = new Heap<{ at: number; id: string }>([], (a, b) => a.at - b.at || (a.id < b.id ? -1 : 1));
  private readonly turnAt = new Map<string, number>();

  constructor(
    readonly network: Network,
    readonly crypto: TokenCrypto,
    public rules: FlowRules = SHIPPED_FLOW_RULES,
  ) {
    network.follower = (id) => {
      if (this.sessions.size > 0 && this.sessions.has(id)) this.stale.add(id);
    };
  }

  findSession(id: string): Session | undefined {
    const ue = this.network.ueBySession.get(id);
    return ue && sessionOf(ue, id);
  }

  findFlow(id: string): { session: string; flow: PolicyFlow } | undefined {
    const session = this.sessionByFlow.get(id);
    const flow = session === undefined ? undefined : this.of(session).flows.find((each) => each.id === id);
    return session === undefined || !flow ? undefined : { session, flow };
  }

  /** A session's state, which is empty until something is put in it. */
  of(id: string): SessionPlane {
    return this.sessions.get(id) ?? { ...UNUSED, bearers: bearerKeys(this.findSession(id)) };
  }

  update(id: string, change: Partial<SessionPlane>): void {
    const state = { ...this.of(id), ...change };
    if (isUnused(state)) return this.remove(id);
    this.unindex(id);
    this.sessions.set(id, state);
    for (const flow of state.flows) this.sessionByFlow.set(flow.id, id);
    this.schedule(id);
    this.onChange?.(id);
  }

  updateFlow(id: string, flow: PolicyFlow): void {
    this.update(id, { flows: this.of(id).flows.map((each) => (each.serial === flow.serial ? flow : each)) });
  }

  remove(id: string): void {
    this.unindex(id);
    this.turnAt.delete(id);
    if (this.sessions.delete(id)) this.onChange?.(id);
  }

  count(change: (totals: Totals) => Partial<Totals>): void {
    this.core = { ...this.core, totals: { ...this.core.totals, ...change(this.core.totals) } };
  }

  /** Nothing expires before this. */
  get nextTurnAt(): number {
    return this.turns.peek()?.at ?? Infinity;
  }

  /** The sessions in which something may have expired. Each must be given back to `schedule`. */
  takeDue(now: number): string[] {
    const due = [];
    while (this.nextTurnAt <= now) {
      const turn = this.turns.pop();
      if (!turn || this.turnAt.get(turn.id) !== turn.at) continue;
      this.turnAt.delete(turn.id);
      due.push(turn.id);
    }
    // By name, so that the outcome does not depend on when each was queued.
    return due.sort();
  }

  schedule(id: string): void {
    const at = firstExpiry(this.of(id));
    if (at >= (this.turnAt.get(id) ?? Infinity)) return;
    this.turnAt.set(id, at);
    this.turns.push({ at, id });
  }

  private unindex(id: string): void {
    for (const flow of this.sessions.get(id)?.flows ?? []) this.sessionByFlow.delete(flow.id);
  }
}

export function bearerKeys(session: Session | undefined): SessionPlane['bearers'] {
  return session?.bearers.map(({ id, serial }) => ({ id, serial })) ?? [];
}

export function oneMore<Key extends string>(
  counts: Partial<Record<Key, number>>,
  key: Key,
): Partial<Record<Key, number>> {
  return { ...counts, [key]: (counts[key] ?? 0) + 1 };
}

function isUnused({ connection, templates, learning, recent }: SessionPlane): boolean {
  return !connection && templates.length + learning.length + recent.length === 0;
}

function firstExpiry({ templates, learning, flows }: SessionPlane): number {
  let first = Infinity;
  for (const { idleAt = Infinity } of flows) first = Math.min(first, idleAt);
  for (const { bearer, settings } of learning) {
    for (const filter of templates) if (filter.bearer === bearer) first = Math.min(first, expiresAt(filter, settings));
  }
  return first;
}
