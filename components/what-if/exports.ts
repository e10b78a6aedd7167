import { toCsv, type CsvValue } from '@/lib/csv';
import { HOUR_MS } from '@/lib/time';
import type { CellOutcome, WhatIfInputs, WhatIfSummary } from '@/server/services/schemas/what-if';

interface Exported {
  readonly inputs: WhatIfInputs;
  readonly summary: WhatIfSummary;
  readonly cells: readonly CellOutcome[];
}

const rounded = (value: number | null): number | null => value && Number(value.toFixed(4));
const hoursIn = (ms = 0): number | null => rounded(ms / HOUR_MS);

export function cellsCsv({ inputs: { policy, growth, timeZone }, cells }: Exported): string {
  const levels = [0, ...policy.levels.map(({ level }) => level)];
  const columns: [string, (cell: CellOutcome) => CsvValue][] = [
    ['cell', ({ cell }) => cell],
    ['growth', () => growth],
    ['samples', ({ samples }) => samples],
    ...levels.map((level): (typeof columns)[number] => [
      `hours_level_${level}`,
      ({ levelMs }) => hoursIn(levelMs[level]),
    ]),
    ['hours_no_data', ({ noDataMs }) => hoursIn(noDataMs)],
    ['hours_held_by_metrics', ({ triggeredMs }) => hoursIn(triggeredMs)],
    ['peak_pct', ({ peakPct }) => rounded(peakPct)],
    ['peak_at', ({ peakAt }) => new Date(peakAt).toISOString()],
    ['sustained_pct', ({ sustainedPct }) => rounded(sustainedPct)],
    ['runs_out_at_growth', ({ runsOutAt }) => rounded(runsOutAt)],
    ['peak_runs_out_at_growth', ({ peakRunsOutAt }) => rounded(peakRunsOutAt)],
    ['busy_hour', ({ busyHour }) => busyHour],
    ['busy_hour_pct', ({ busyHourPct }) => rounded(busyHourPct)],
    ['time_zone', () => timeZone],
    ['modelled_dropped', ({ dropped }) => dropped],
    ['modelled_throttled', ({ throttled }) => throttled],
    ['modelled_refused', ({ refused }) => refused],
    ['capacity_assumed', ({ capacityAssumed }) => capacityAssumed],
  ];
  return toCsv(
    columns.map(([name]) => name),
    cells.map((cell) => columns.map(([, valueOf]) => valueOf(cell))),
  );
}

export function servicesCsv({ summary: { modelled } }: Exported): string {
  const { services, congestedSamples, modelledSamples } = modelled;
  return toCsv(
    ['service', 'modelled_dropped', 'modelled_throttled', 'modelled_refused', 'congested_samples', 'modelled_samples'],
    services.map(({ service, dropped, throttled, refused }) => [
      service,
      dropped,
      throttled,
      refused,
      congestedSamples,
      modelledSamples,
    ]),
  );
}
