import { apply, type Command } from '@/server/engine';
import { countBearers, createBenchNetwork, Traffic } from './engine-traffic';
import type { Figure } from './figure';

const LIVE_BEARERS = 100_000;
const COMMANDS = 400_000;

function writeCommands(liveBearers: number): { filling: Command[]; churn: Command[] } {
  const traffic = new Traffic();
  return { filling: traffic.fill(liveBearers), churn: traffic.churn(COMMANDS) };
}

/** Times `apply` alone: the commands are written and validated beforehand. */
export function benchEngine(liveBearers = LIVE_BEARERS): Promise<Figure[]> {
  const { filling, churn } = writeCommands(liveBearers);
  const network = createBenchNetwork();
  let now = Date.now();
  for (const command of filling) apply(network, command, now++);

  let refused = 0;
  let dropped = 0;
  const cpuBefore = process.cpuUsage();
  const startedMs = performance.now();
  for (const command of churn) {
    const result = apply(network, command, now++);
    if (result.outcome === 'refused') refused += 1;
    dropped += result.dropped.length;
  }
  const seconds = (performance.now() - startedMs) / 1_000;
  const cpu = process.cpuUsage(cpuBefore);
  const cpuSeconds = (cpu.user + cpu.system) / 1_000_000;

  return Promise.resolve([
    { name: 'Engine throughput', value: Math.round(COMMANDS / seconds), unit: 'commands/s', aim: 'at least 200,000' },
    { name: 'Engine throughput by CPU time', value: Math.round(COMMANDS / cpuSeconds), unit: 'commands/s' },
    { name: 'Engine bearers live', value: countBearers(network), unit: 'bearers' },
    { name: 'Engine commands refused', value: refused, unit: `of ${COMMANDS.toLocaleString('en-US')}` },
    { name: 'Engine bearers dropped', value: dropped, unit: 'bearers' },
  ]);
}
