import { InputError } from '@/lib/input-error';
import { hasCapacity, type Cell, type Command, type Decision, type Network, type Result } from '@/server/engine';
import { adopt } from './model/adopt';
import { Agenda } from './model/agenda';
import { Handsets } from './model/handsets';
import { Population } from './model/population';
import { fractionOf, Random } from './model/random';
import { PUBLIC_EMERGENCY_CALL, RESPONDER_EMERGENCY_CALL, RESPONDER_KIT } from './model/services';
import { linkNeighbours, type Site } from './model/sites';
import { serialIn, type Subscriber } from './model/subscribers';
import { SURGE_AFFLUENCE, SURGE_MS, Surges } from './model/surges';
import { Traffic } from './model/traffic';
import type { Reading, Workload } from './model/workload';
import { ASSUMED_CAPACITY } from './town/cells';

export interface SimulationOptions {
  readonly seed: number;
  readonly workload: Workload;
  /** How many responders are kept on duty. */
  readonly responders: number;
  readonly startAt?: number;
}

const MODELLED: readonly Reading[] = [{}];

/** Cells take their steps at different moments, so that their reports do not all come at once. */
export function firstStepMs(cell: string, stepMs: number): number {
  return Math.floor(fractionOf('stagger', cell) * stepMs);
}

/**
 * A seeded source of ordinary commands, with no clock and no I/O. Its driver calls `advance`, applies the commands
 * and hands each result to `learn`. Commands that the other methods cause come out of the next `advance`.
 */
export class Simulation {
  private readonly agenda: Agenda;
  private readonly handsets: Handsets;
  private readonly population: Population;
  private readonly traffic: Traffic;
  private readonly sites = new Map<string, Site>();
  private readonly leftAlone = new Set<string>();
  private readonly surges = new Surges();
  private readonly quietUntil = new WeakMap<Site, number>();

  /** It takes the network's cells, and carries on with any sessions that an earlier simulation left there. */
  constructor(
    network: Network,
    private readonly options: SimulationOptions,
  ) {
    this.agenda = new Agenda(options.startAt ?? 0);
    this.handsets = new Handsets(options.seed, this.agenda);
    this.population = new Population(options.seed, this.agenda, this.handsets);
    this.traffic = new Traffic(this.agenda, this.population, options.workload);

    this.survey(network);
    for (const id of [...network.ueBySession.keys(), ...network.ueByFlow.keys()]) {
      this.population.nextSerial = Math.max(this.population.nextSerial, (serialIn(id) ?? 0) + 1);
    }
    for (const ue of network.ues.values()) {
      const site = this.sites.get(ue.cell.config.id);
      if (site) adopt(ue, site, this.population, this.handsets);
    }
    this.callUpResponders();
  }

  /** Simulated milliseconds. */
  get now(): number {
    return this.agenda.now;
  }

  /** How many things it is keeping track of. */
  get size(): number {
    return this.agenda.size + this.population.byImsi.size + this.handsets.size;
  }

  get surgingCells(): string[] {
    return this.surges.cellsAt(this.now).filter((cell) => this.sites.has(cell));
  }

  get responders(): string[] {
    return [...this.population.responders].map(({ imsi }) => imsi);
  }

  advance(ms: number): Command[] {
    this.agenda.runUntil(this.now + ms);
    return this.handsets.takeCommands();
  }

  learn(command: Command, result: Result): void {
    this.handsets.learn(command, result);
  }

  /** For the drops that other sources' commands cause. */
  noticeDrops(decisions: readonly Decision[]): void {
    this.handsets.noticeDrops(decisions);
  }

  /** Catches up with what operators did to cells, policies and sessions. All its commands must have been applied. */
  reconcile(network: Network): void {
    this.handsets.noticeMissing(network);
    this.survey(network);
    this.callUpResponders();
  }

  /** Keeps a cell's demand far above its capacity, then lets it fade. */
  surge(cell: string, lengthMs = SURGE_MS): void {
    this.surges.start(this.siteOf(cell).cell.id, this.now, lengthMs);
  }

  /** Brings this much more downlink traffic into a cell at once, by handover from a neighbour or from `via`. */
  sendCrowd(cell: string, dlKbps: number, via?: string): void {
    const door = via === undefined ? undefined : this.siteOf(via);
    this.traffic.sendCrowd(this.siteOf(cell), dlKbps, SURGE_AFFLUENCE, door);
  }

  /** Reports the modelled load out of turn. The level that it finds stands for at least `standsMs`. */
  report(cell: string, standsMs = this.options.workload.stepMs): void {
    this.quietUntil.set(this.siteOf(cell), this.now + standsMs);
    this.handsets.send({ op: 'report', cell });
  }

  /** One more responder switches on, and asks for all three UM bearers. Returns the IMSI. */
  addResponder(cell: string): string {
    const responder = this.population.arrive(this.siteOf(cell), 'responder');
    for (const service of RESPONDER_KIT) this.population.begin(responder, service);
    return responder.imsi;
  }

  /** From any UE, simulated or not; a simulated one goes to `cell` first. Returns the id of the call's flow. */
  startEmergencyCall(ue: string, cell: string, holdMs = PUBLIC_EMERGENCY_CALL.holdMs): string {
    const site = this.siteOf(cell);
    const caller: Subscriber = this.population.byImsi.get(ue) ?? this.population.enrol(site, 'guest', ue);
    this.population.move(caller, site);
    const service = caller.device === 'responder' ? RESPONDER_EMERGENCY_CALL : PUBLIC_EMERGENCY_CALL;
    return this.population.begin(caller, service, { holdMs }).id;
  }

  private siteOf(cell: string): Site {
    const site = this.sites.get(cell);
    if (site) return site;
    const message = this.leftAlone.has(cell)
      ? `"${cell}" has no capacity, so it gets no simulated traffic`
      : `there is no cell "${cell}"`;
    throw InputError.of([{ field: 'cell', message }]);
  }

  /** Without a capacity there is no load to model, so such a cell is left alone unless its load is measured. */
  private asSimulated(cell: Cell): Cell | undefined {
    if (hasCapacity(cell)) return cell;
    return this.options.workload.readingsOf && { ...cell, ...ASSUMED_CAPACITY };
  }

  private survey(network: Network): void {
    this.leftAlone.clear();
    for (const [id, { config, rulebook }] of network.cells) {
      const [cell, known] = [this.asSimulated(config), this.sites.get(id)];
      if (!cell) this.leftAlone.add(id);
      else if (known) Object.assign(known, { cell, policy: rulebook.policy });
      else this.open({ cell, policy: rulebook.policy });
    }
    for (const [id, site] of this.sites) {
      if (network.cells.has(id) && !this.leftAlone.has(id)) continue;
      for (const subscriber of [...site.people]) this.population.leave(subscriber);
      site.wantedPeople = 0;
      this.sites.delete(id);
    }
    linkNeighbours(this.sites.values());
  }

  private open({ cell, policy }: Pick<Site, 'cell' | 'policy'>): void {
    const { seed, workload } = this.options;
    const random = new Random(seed, 'site', cell.id, this.now);
    const site: Site = { cell, policy, random, neighbours: [], people: [], wantedPeople: 0, wantedRates: new Map() };
    this.sites.set(cell.id, site);
    this.agenda.after(firstStepMs(cell.id, workload.stepMs), () => this.step(site));
  }

  private step(site: Site): void {
    const { cell } = site;
    if (this.sites.get(cell.id) !== site) return;
    const { workload } = this.options;
    const usual = workload.demandOf(cell, this.now);
    const surging = this.surges.raise(usual, cell, this.now);
    this.traffic.steer(site, surging ?? usual);
    this.agenda.after(workload.stepMs, () => this.step(site));

    if (this.now < (this.quietUntil.get(site) ?? 0)) return;
    // Nobody measured a surge, so its load must not pass for a measurement.
    const readings = surging ? MODELLED : (workload.readingsOf?.(cell, this.now) ?? MODELLED);
    for (const reading of readings) this.handsets.send({ op: 'report', cell: cell.id, ...reading });
  }

  private callUpResponders(): void {
    const cells = [...this.sites.keys()].sort();
    const random = new Random(this.options.seed, 'responders', this.now);
    while (this.population.responders.size < this.options.responders) {
      const cell = random.pick(cells);
      if (cell === undefined) return;
      this.addResponder(cell);
    }
  }
}
