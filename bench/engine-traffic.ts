import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { apply, arpSchema, cellSchema, createNetwork, SHIPPED_POLICIES } from '@/server/engine';
import type { Command, Network } from '@/server/engine';
import { SCALE } from './large/population';

export const FULL_SIZE = Math.round(1_000_000 * SCALE);
export const COMMANDS_PER_CALL = 1_000;
const BEARERS_PER_CELL = 500;
const CELLS = 500;
/** One cell in this many reports a high load, and another has a GBR budget that runs out. */
const TROUBLE_EVERY = 10;
const RECOUNT_EVERY = 20;

const SERVICES = [
  { qci: 1, arp: { level: 8 }, dlKbps: 40, ulKbps: 40 },
  { qci: 1, arp: { level: 8 }, dlKbps: 40, ulKbps: 40 },
  { qci: 2, arp: { level: 11 }, dlKbps: 600, ulKbps: 600 },
  { qci: 6, arp: { level: 10 }, dlKbps: 2_500, ulKbps: 50 },
  { qci: 8, arp: { level: 12 }, dlKbps: 1_200, ulKbps: 50 },
  { qci: 65, arp: { level: 5, canPreempt: true }, dlKbps: 60, ulKbps: 60, sharingId: 'team' },
  { qci: 67, arp: { level: 2, canPreempt: true, vulnerable: false }, dlKbps: 500, ulKbps: 500, sharingId: 'team' },
].map((service) => ({ ...service, arp: arpSchema.parse(service.arp) }));

export function cellsFor(bearers: number): number {
  return Math.ceil(bearers / BEARERS_PER_CELL);
}

export function createBenchNetwork(cellCount = CELLS): Network {
  const cells = Array.from({ length: cellCount }, (_, index) => {
    const gbrKbps = index % TROUBLE_EVERY === 1 ? 12_000 : 60_000;
    return cellSchema.parse({
      id: `cell-${index}`,
      dlKbps: 300_000,
      ulKbps: 150_000,
      gbrDlKbps: gbrKbps,
      gbrUlKbps: gbrKbps,
    });
  });
  return createNetwork(SHIPPED_POLICIES, cells);
}

/** Writes seeded commands. It plays them on a network of its own, so that they name only what is live. */
export class Traffic {
  readonly network: Network;
  private readonly random = xoroshiro128plus(1);
  private readonly sessions: string[] = [];
  private readonly flows: string[] = [];
  private serial = 0;
  private bearers = 0;
  private wanted = 0;

  constructor(private readonly cells = CELLS) {
    this.network = createBenchNetwork(cells);
  }

  /** The commands that bring an empty network up to this many bearers. */
  fill(bearers: number): Command[] {
    const commands: Command[] = [];
    this.wanted = bearers;
    while ((this.bearers = countBearers(this.network)) < bearers) {
      for (let pair = 0; pair < 100; pair += 1) commands.push(this.play(this.attach()), this.play(this.request()));
    }
    return commands;
  }

  /** The everyday mix. It ends sessions and flows only while there are more bearers than it was filled with. */
  churn(count: number): Command[] {
    return Array.from({ length: count }, (_, index) => {
      if (index % RECOUNT_EVERY === 0) this.bearers = countBearers(this.network);
      const roll = this.below(100);
      if (roll < 5) return this.play(this.report());
      if (roll < 15) return this.play(this.handover());
      if (roll < 25) return this.play({ op: 'modify', flow: this.liveFlow(), dlKbps: 40 + this.below(600) });
      const grows = this.bearers <= this.wanted;
      if (roll < 45) return this.play(grows ? this.attach() : { op: 'detach', session: this.liveSession() });
      return this.play(grows ? this.request() : { op: 'release', flow: this.liveFlow() });
    });
  }

  private play(command: Command): Command {
    apply(this.network, command);
    return command;
  }

  private attach(): Command {
    const session = `session-${++this.serial}`;
    this.sessions.push(session);
    const ue = `00101${String(this.serial).padStart(10, '0')}`;
    const arp = { level: 9 + this.below(6), canPreempt: false, vulnerable: true };
    return { op: 'attach', session, ue, cell: `cell-${this.below(this.cells)}`, qci: 9, arp, dlKbps: 400, ulKbps: 50 };
  }

  private request(): Command {
    const flow = `flow-${++this.serial}`;
    this.flows.push(flow);
    return { op: 'request', flow, session: this.liveSession(), ...this.oneOf(SERVICES) };
  }

  private handover(): Command {
    const ue = this.network.ueBySession.get(this.liveSession())?.imsi ?? '';
    return { op: 'handover', ue, cell: `cell-${this.below(this.cells)}` };
  }

  private report(): Command {
    const index = this.below(this.cells);
    const dlPct = index % TROUBLE_EVERY === 0 ? 66 + this.below(17) : 20 + this.below(50);
    return { op: 'report', cell: `cell-${index}`, dlPct, ulPct: dlPct / 2 };
  }

  private liveSession(): string {
    return this.oneLive(this.sessions, this.network.ueBySession);
  }

  private liveFlow(): string {
    return this.oneLive(this.flows, this.network.ueByFlow);
  }

  /** It forgets the ended ids that it comes upon. */
  private oneLive(ids: string[], live: { has(id: string): boolean }): string {
    for (;;) {
      const index = this.below(ids.length);
      const id = ids[index] as string;
      if (live.has(id)) return id;
      ids[index] = ids.at(-1) as string;
      ids.pop();
    }
  }

  private oneOf<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  private below(limit: number): number {
    return uniformInt(this.random, 0, limit - 1);
  }
}

/** The bodies of the calls that would post them. */
export function* inCalls(commands: readonly Command[], perCall = COMMANDS_PER_CALL): Generator<string> {
  for (let first = 0; first < commands.length; first += perCall)
    yield JSON.stringify(commands.slice(first, first + perCall));
}

export function countBearers(network: Network): number {
  let bearers = 0;
  for (const { usage } of network.cells.values()) bearers += usage.bearers;
  return bearers;
}
