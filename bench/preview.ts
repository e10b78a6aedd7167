import { apply, DEFAULT_POLICY_NAME, LTE_POLICY, type Policy } from '@/server/engine';
import { Comparison } from '@/server/services/policies/preview';
import { requirePolicy } from '@/server/services/policies/snapshot';
import { createBenchNetwork, Traffic } from './engine-traffic';
import type { Figure } from './figure';

const LIVE_BEARERS = 100_000;
const RUNS = 5;

const WIDER: Policy = {
  ...LTE_POLICY,
  levels: LTE_POLICY.levels.map((row) => ({ ...row, arpThreshold: row.arpThreshold - 2 })),
};

/** The hard case: every cell is at the top level and, as it only observes, still has all its shedding to plan. */
export function benchPreview(): Figure[] {
  const network = createBenchNetwork();
  for (const command of new Traffic().fill(LIVE_BEARERS)) apply(network, command);
  network.controls = { ...network.controls, observeAll: true };
  for (const cell of network.cells.keys()) apply(network, { op: 'report', cell, dlPct: 120, ulPct: 40 });

  let slowestMs = 0;
  let congestedCells = 0;
  const cpuBefore = process.cpuUsage();
  for (let run = 0; run < RUNS; run += 1) {
    const startedMs = performance.now();
    const comparison = new Comparison(requirePolicy(network, DEFAULT_POLICY_NAME), WIDER);
    for (const ue of network.ues.values()) comparison.addUe(ue);
    for (const cell of network.cells.values()) comparison.addCell(cell, true);
    ({ congestedCells } = comparison.preview);
    slowestMs = Math.max(slowestMs, performance.now() - startedMs);
  }
  const cpu = process.cpuUsage(cpuBefore);
  return [
    {
      name: `Preview at 100,000 bearers, slowest of ${RUNS}`,
      value: Math.round(slowestMs),
      unit: 'ms',
      aim: 'under 1,000',
    },
    { name: 'Preview by CPU time, mean', value: Math.round((cpu.user + cpu.system) / 1_000 / RUNS), unit: 'ms' },
    { name: 'Preview cells congested', value: congestedCells, unit: `of ${network.cells.size}` },
  ];
}
