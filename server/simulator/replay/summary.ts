import { InputError } from '@/lib/input-error';
import { createNetwork, DEFAULT_POLICY_NAME, isGbr, type Decision, type Policy, type Result } from '@/server/engine';
import type { Losses } from '@/server/services/schemas/what-if';
import { runHeadless } from '../headless';
import { Simulation } from '../simulation';
import { Playback, type Replay } from './playback';

export interface ReplaySummary {
  cells: number;
  samples: number;
  /** The highest sample, times the growth. */
  peakLoadPct: number;
  /** Bearers dropped for congestion. */
  dropped: number;
  /** Bearers dropped for congestion or admission though they were not vulnerable. */
  protectedDropped: number;
  /** Times that a bearer was slowed instead. */
  throttled: number;
  /** Requests refused because the cell was barring them. */
  barred: number;
  /** How many samples left a cell at each level, 0 included. */
  samplesByLevel: Record<number, number>;
  droppedByService: Record<string, number>;
}

export function emptySummary(cells: number, peakLoadPct: number): ReplaySummary {
  const counts = { dropped: 0, protectedDropped: 0, throttled: 0, barred: 0 };
  // Users name services, and "constructor" is as good a name as any.
  const droppedByService = Object.create(null) as Record<string, number>;
  return { cells, samples: 0, peakLoadPct, ...counts, samplesByLevel: {}, droppedByService };
}

/** What a congestion level cost somebody, if that is what this decision is. */
export function lossOf({ kind, facts }: Decision): keyof Losses | undefined {
  if (kind === 'THROTTLE') return 'throttled';
  if (kind === 'REFUSAL' && facts.cause === 'BARRED') return 'refused';
  return kind === 'DROP' && facts.cause === 'CONGESTION' ? 'dropped' : undefined;
}

export function tally(summary: ReplaySummary, { level, decisions }: Result): void {
  if (level !== undefined) {
    summary.samples += 1;
    summary.samplesByLevel[level] = (summary.samplesByLevel[level] ?? 0) + 1;
  }
  for (const decision of decisions) {
    const { kind, facts, subject } = decision;
    const loss = lossOf(decision);
    if (loss === 'throttled') summary.throttled += 1;
    if (loss === 'refused') summary.barred += 1;
    const wasDisplaced = kind === 'DROP' && facts.cause === 'ADMISSION';
    if ((loss === 'dropped' || wasDisplaced) && !subject.arp.vulnerable) summary.protectedDropped += 1;
    if (loss !== 'dropped') continue;
    summary.dropped += 1;
    summary.droppedByService[subject.service] = (summary.droppedByService[subject.service] ?? 0) + 1;
  }
}

/** Their bearers are the protected ones that a replay puts to the test. */
export function respondersFor({ cells }: Playback): number {
  return Math.max(2, Math.ceil(cells.length / 2));
}

/** Plays every sample once, with no database. */
export function summariseReplay(replay: Replay, policy: Policy, seed: number): ReplaySummary {
  if (policy.qci.every(isGbr)) throw new InputError('the policy has no NON_GBR QCI, so no session could attach');
  const playback = new Playback(replay);
  const network = createNetwork([[DEFAULT_POLICY_NAME, policy]], playback.cells);
  const simulation = new Simulation(network, { seed, workload: playback, responders: respondersFor(playback) });
  const summary = emptySummary(playback.cells.length, playback.peakLoadPct);
  runHeadless(simulation, network, {
    forMs: playback.length * playback.stepMs,
    tickMs: playback.stepMs,
    onResult: (_command, result) => tally(summary, result),
  });
  return summary;
}
