import { MINUTE_MS, SECOND_MS } from '@/lib/time';
import type { Cell, Policy, Result } from '@/server/engine';
import type { Losses } from '@/server/services/schemas/what-if';
import { runHeadless } from '../headless';
import { hashOf } from '../model/random';
import { shareOf, type Workload } from '../model/workload';
import { SAMPLE_STEP_MS } from '../replay/playback';
import { lossOf } from '../replay/summary';
import { firstStepMs, Simulation } from '../simulation';
import { ASSUMED_CAPACITY } from '../town/cells';
import type { Stretch } from './levels';
import { LoneCell } from './lone-cell';

/** Data is started in a rush, but calls only build up by themselves. */
const WARM_UP_MS = 2 * MINUTE_MS;
/** The simulator makes flows larger, rather than more, beyond this many ordinary cells' worth. */
const DEAREST_STEP = 4;
/** A default bearer carries no service of its own. */
const WHOLE_SESSIONS = 'Whole sessions';

/** A sample never gets more modelled time than it stood for. */
function paceOf({ samples: [{ stepMs: usual }] }: Stretch): { stepMs: number; warmUpSteps: number } {
  const stepMs = Math.min(SAMPLE_STEP_MS, Math.max(SECOND_MS, usual));
  return { stepMs, warmUpSteps: Math.ceil(WARM_UP_MS / stepMs) };
}

/** The work of modelling a stretch, in steps of a full, ordinary cell. */
export function effortOf(stretch: Stretch, config: Cell): number {
  const peakPct = Math.max(...stretch.samples.map(({ loadPct }) => loadPct));
  const size = ((peakPct / 100) * config.dlKbps) / ASSUMED_CAPACITY.dlKbps;
  return (paceOf(stretch).warmUpSteps + stretch.samples.length) * Math.min(DEAREST_STEP, Math.max(1, size));
}

/** Fills the cell with modelled people, then plays the stretch: a report, and a step of traffic, for each sample. */
export function modelStretch(
  stretch: Stretch,
  config: Cell,
  policy: Policy,
  onLoss: (service: string, loss: keyof Losses) => void,
): void {
  const { before, samples } = stretch;
  const { stepMs, warmUpSteps } = paceOf(stretch);
  let [coming] = samples;
  const workload: Workload = {
    stepMs,
    exact: true,
    demandOf: () => ({ ...shareOf(config, coming.dlPct, coming.ulPct), affluence: 0 }),
    readingsOf: () => [],
  };
  const cell = new LoneCell(config, policy);
  const { network } = cell;
  const simulation = new Simulation(network, { seed: hashOf(config.id, coming.at), workload, responders: 1 });
  const count = ({ decisions }: Result): void => {
    for (const decision of decisions) {
      const loss = lossOf(decision);
      const { wholeSession, service } = decision.subject;
      if (loss) onLoss(wholeSession ? WHOLE_SESSIONS : service, loss);
    }
  };
  // The engine keeps the samples' time, and each run ends just as traffic has been steered to the coming sample.
  const pace = { tickMs: stepMs, clock: () => network.now };
  runHeadless(simulation, network, { ...pace, forMs: firstStepMs(config.id, stepMs) + warmUpSteps * stepMs });
  cell.resume(before);
  samples.forEach((sample, index) => {
    cell.play(sample, (_ms, result) => {
      count(result);
      simulation.noticeDrops(result.decisions);
    });
    coming = samples[index + 1] ?? sample;
    runHeadless(simulation, network, { ...pace, forMs: stepMs, onResult: (_command, result) => count(result) });
  });
}
