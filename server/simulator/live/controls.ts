import { InputError } from '@/lib/input-error';
import { hasCapacity, slotsUsed, type CellState, type Network, type Result, type Ue } from '@/server/engine';
import { requireCell } from '@/server/services/cells';
import type { Demo, DemoSpeed, DemoStatus } from '@/server/services/demo/port';
import { SECOND } from '../model/agenda';
import { PUBLIC_EMERGENCY_CALL } from '../model/services';
import { SURGE_MS } from '../model/surges';
import type { DemoRuntime, Driver } from './driver';
import type { Programme } from './programme';

/** The load that a surge's first report finds. */
const SURGE_LOAD = 1.08;
/** Enough to show in a cell that is full already. */
const SMALLEST_CROWD = 0.1;
/** Part of a crowd may be refused or lost on its way, and is then made up. */
const CROWD_WAVES = 8;
const SURGE_REPORT_STANDS_MS = 5 * SECOND;
const FRAMES_BEFORE_PEAK = 8;

export class Controls implements Demo {
  private paused = false;
  private speed: DemoSpeed = 1;

  constructor(
    private readonly runtime: DemoRuntime,
    private readonly programme: Programme,
    private readonly driver: Driver,
  ) {}

  status(): DemoStatus {
    const { playback } = this.programme;
    const { now, surgingCells } = this.driver.simulation;
    const status = { paused: this.paused, speed: this.speed, surgingCells };
    if (!playback) return { ...status, replay: null };
    const { trace, growth } = playback.replay;
    const { file, from, to } = trace;
    const { peakLoadPct } = playback;
    return { ...status, replay: { file, growth, from, to, peakLoadPct, measuredAt: playback.measuredAt(now) } };
  }

  setPaused(paused: boolean): void {
    this.paused = paused;
    this.driver.rate = paused ? 0 : this.speed;
  }

  setSpeed(speed: DemoSpeed): void {
    this.speed = speed;
    this.setPaused(this.paused);
  }

  surge(cell: string): Promise<void> {
    const { driver, runtime } = this;
    const { pace } = this.programme;
    return driver.act(async () => {
      const config = await runtime.read((network) => network.cells.get(cell)?.config);
      if (config && !hasCapacity(config)) {
        throw InputError.of([
          { field: 'cell', message: `"${cell}" has no capacity, so a crowd cannot be sized for it` },
        ]);
      }
      driver.simulation.surge(cell, SURGE_MS * pace);
      for (let wave = 0; wave < CROWD_WAVES; wave++) {
        const { dlKbps, via } = await runtime.read((network) => crowdFor(network, cell, wave === 0));
        if (dlKbps <= 0) break;
        driver.simulation.sendCrowd(cell, dlKbps, via);
        await driver.flush();
      }
      driver.simulation.report(cell, SURGE_REPORT_STANDS_MS * pace * this.speed);
      await driver.flush();
    });
  }

  startEmergencyCall(caller: { ue?: string; cell?: string }): Promise<{ ue: string; result: Result }> {
    const { driver, runtime } = this;
    return driver.act(async () => {
      const { ue, cell } = await runtime.read((network) => {
        if (caller.ue !== undefined) return placeOf(findUe(network, caller.ue));
        const responder = placeOf(findResponder(network, driver.simulation.responders, caller.cell));
        return { ...responder, cell: caller.cell ?? responder.cell };
      });
      const flow = driver.simulation.startEmergencyCall(ue, cell, PUBLIC_EMERGENCY_CALL.holdMs * this.programme.pace);
      // If the call's session is refused, that says why; the request after it only finds no session.
      const answer = (await driver.flush()).find(({ command, result }) =>
        command.op === 'attach' ? result.outcome === 'refused' : command.op === 'request' && command.flow === flow,
      );
      if (!answer) throw new Error('The emergency call was never sent');
      return { ue, result: answer.result };
    });
  }

  skipToPeak(): void {
    const { playback } = this.programme;
    if (!playback) throw new InputError('Only a replayed file has a peak to skip to.');
    playback.seek(Math.max(0, playback.peakFrame - FRAMES_BEFORE_PEAK), this.driver.simulation.now);
  }

  stop(): Promise<void> {
    return this.driver.stop();
  }
}

/** The traffic that a surge still lacks, and the cell that is least likely to bar it on its way there. */
function crowdFor(network: Network, id: string, isFirstWave: boolean): { dlKbps: number; via: string } {
  const { config, usage } = requireCell(network, id);
  const dlKbps = Math.max(SURGE_LOAD * config.dlKbps - usage.dlKbps, isFirstWave ? SMALLEST_CROWD * config.dlKbps : 0);
  const distance = ({ config: other }: CellState): number => (other.id === id ? 2 : Number(other.area !== config.area));
  const [calmest] = [...network.cells.values()]
    .filter((cell) => hasCapacity(cell.config))
    .sort((a, b) => a.congestion.level - b.congestion.level || distance(a) - distance(b));
  return { dlKbps, via: calmest?.config.id ?? id };
}

function placeOf({ imsi, cell }: Ue): { ue: string; cell: string } {
  return { ue: imsi, cell: cell.config.id };
}

function findUe(network: Network, imsi: string): Ue {
  const ue = network.ues.get(imsi);
  if (!ue) throw InputError.of([{ field: 'ue', message: `${imsi} is not attached` }]);
  return ue;
}

/** The one with most UM bearers in use; of those, one in the cell, and then one who is not in a call already. */
function findResponder(network: Network, responders: readonly string[], cell: string | undefined): Ue {
  const umBearers = (ue: Ue): number => slotsUsed(ue.sessions, ue.cell.rulebook).umBearers;
  const isThere = (ue: Ue): number => Number(ue.cell.config.id === cell);
  const flows = (ue: Ue): number => ue.sessions.flatMap(({ bearers }) => bearers.flatMap(({ flows }) => flows)).length;
  const [best] = responders
    .flatMap((imsi) => network.ues.get(imsi) ?? [])
    .sort((a, b) => umBearers(b) - umBearers(a) || isThere(b) - isThere(a) || flows(a) - flows(b));
  if (!best) throw new InputError('No responder is attached. Name the UE that should call.');
  return best;
}
