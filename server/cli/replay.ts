import { InvalidArgumentError, type Command } from 'commander';
import { formatCount, formatPct, plural } from '@/lib/units';
import type { Policy } from '@/server/engine';
import type { Replay } from '@/server/simulator/replay/playback';
import type { ReplaySummary } from '@/server/simulator/replay/summary';
import { addMappingFlags, mappingFromFlags, type MappingFlags } from './import-flags';
import { printJson, printLines } from './output';

interface ReplayOptions extends MappingFlags {
  readonly growth: number;
  readonly policy?: string;
  readonly seed: number;
  readonly json?: true;
}

export function addReplayCommand(program: Command): void {
  const command = program
    .command('replay')
    .description('play a KPI file through the simulator and the engine, with no database, and sum up what is shed')
    .argument('<file>', 'CSV, TSV, XLSX or 3GPP performance XML, plain or gzipped')
    .option('--growth <factor>', 'multiply every load: 1.6 is 60% more traffic', parseGrowth, 1)
    .option('--policy <file>', 'a policy as JSON (default: the shipped LTE policy)')
    .option('--seed <number>', 'seed of the modelled bearers', parseSeed, 1)
    .option('--json', 'print one JSON document')
    .action(replayFile);
  addMappingFlags(command);
}

function parseGrowth(text: string): number {
  if (!/^\d*\.?\d+$/.test(text)) throw new InvalidArgumentError('It must be a number above 0, such as 1.6.');
  return Number(text);
}

function parseSeed(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  return Number(text);
}

async function replayFile(file: string, { growth, seed, json, ...options }: ReplayOptions): Promise<void> {
  const { loadTrace } = await import('@/server/measurements/read-trace');
  const { summariseReplay } = await import('@/server/simulator/replay/summary');
  const policy = await loadPolicy(options.policy);
  const trace = await loadTrace(file, mappingFromFlags(options));
  const summary = summariseReplay({ trace, growth }, policy, seed);
  if (json) printJson({ ...summary, skipped: trace.skipped });
  else printLines([...describeLoad({ trace, growth }, summary, policy), '', ...describeLosses(summary)]);
}

async function loadPolicy(path: string | undefined): Promise<Policy> {
  const { LTE_POLICY, policySchema } = await import('@/server/engine');
  if (path === undefined) return LTE_POLICY;
  const { InputError, parseInput } = await import('@/lib/input-error');
  const { readJsonFile } = await import('@/server/files/json');
  const document = await readJsonFile(path);
  try {
    return parseInput(policySchema, document);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path} is not a policy: ${error.message}`) : error;
  }
}

function row(label: string, value: string, note = ''): string {
  return `  ${label.padEnd(28)}${value.padStart(9)}  ${note}`.trimEnd();
}

function minuteOf(at: number): string {
  return new Date(at).toISOString().slice(0, 16).replace('T', ' ');
}

function describeLoad({ trace, growth }: Replay, summary: ReplaySummary, { levels }: Policy): string[] {
  const { cells, samples, peakLoadPct, samplesByLevel } = summary;
  const skipped =
    trace.skipped > 0 ? ` (${plural(trace.skipped, 'row')} skipped as gaps, totals, repeats or faults)` : '';
  const share = (level: number): [string, string] => {
    const count = samplesByLevel[level] ?? 0;
    return [formatCount(count), `samples, ${((100 * count) / samples).toFixed(2)}%`];
  };
  return [
    `${trace.file}: ${plural(cells, 'cell')}, ${plural(samples, 'sample')}${skipped}`,
    `${minuteOf(trace.from)} to ${minuteOf(trace.to)} UTC`,
    '',
    growth === 1 ? 'Measured load' : `Measured load x ${growth}`,
    row('Peak', `${peakLoadPct.toFixed(1)}%`),
    row('Not congested', ...share(0)),
    ...levels.map(({ level, enterPct }) => row(`Level ${level}, from ${formatPct(enterPct)}`, ...share(level))),
  ];
}

function describeLosses(summary: ReplaySummary): string[] {
  const { dropped, droppedByService, throttled, barred, protectedDropped } = summary;
  return [
    'Modelled bearers',
    row('Dropped for congestion', formatCount(dropped)),
    ...Object.entries(droppedByService)
      .sort(([, a], [, b]) => b - a)
      .map(([service, count]) => row(`  ${service}`, formatCount(count))),
    row('Throttled', formatCount(throttled)),
    row('Requests barred', formatCount(barred)),
    row('Protected bearers dropped', formatCount(protectedDropped)),
  ];
}
