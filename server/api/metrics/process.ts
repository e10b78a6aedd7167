import { getHeapStatistics } from 'node:v8';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import { SECOND_MS } from '@/lib/time';

const LAG_PROBE_MS = 100;

export const SECONDS_BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

let lag: Histogram | undefined;

/** Not prom-client's default set, which `promtool check metrics` finds fault with. */
export function measureProcess(registry: Registry): void {
  const registers = [registry];
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read());
      },
    });
  gauge('process_start_time_seconds', 'When the process started.', () => performance.timeOrigin / SECOND_MS);
  gauge('process_resident_memory_bytes', 'Memory that the process holds.', () => process.memoryUsage.rss());
  gauge('headroom_heap_used_bytes', 'JavaScript heap in use.', () => getHeapStatistics().used_heap_size);
  gauge('headroom_heap_limit_bytes', 'The most heap that Node allows.', () => getHeapStatistics().heap_size_limit);
  registry.registerMetric(
    new Counter({
      name: 'process_cpu_seconds_total',
      help: 'Processor time used, by all threads.',
      registers: [],
      collect() {
        const { user, system } = process.cpuUsage();
        this.reset();
        this.inc((user + system) / 1e6);
      },
    }),
  );
  registry.registerMetric((lag ??= watchEventLoop()));
}

/** One for the process, for as long as it runs. */
function watchEventLoop(): Histogram {
  const histogram = new Histogram({
    name: 'headroom_event_loop_lag_seconds',
    help: 'How late a timer fires, sampled ten times a second.',
    buckets: SECONDS_BUCKETS,
    registers: [],
  });
  let last = performance.now();
  setInterval(() => {
    const now = performance.now();
    histogram.observe(Math.max(0, now - last - LAG_PROBE_MS) / SECOND_MS);
    last = now;
  }, LAG_PROBE_MS).unref();
  return histogram;
}
