import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import { SECOND_MS } from '@/lib/time';
import type { Runtime } from '@/server/runtime';
import type { AnswerCounts } from '../http/http-server';
import type { Turnstile } from '../http/turnstile';
import { SECONDS_BUCKETS } from './process';

export interface Doors {
  readonly turnstile: Turnstile;
  readonly answers: AnswerCounts;
}

/** How the server is coping, as opposed to how the network is. The result reads what is counted elsewhere. */
export function measureServing(registry: Registry, runtime: Runtime, { turnstile, answers }: Doors): () => void {
  const registers = [registry];
  const counter = (name: string, help: string, ...labelNames: string[]): Counter =>
    new Counter({ name: `headroom_${name}_total`, help, labelNames, registers });
  const histogram = (name: string, help: string, buckets: number[]): Histogram =>
    new Histogram({ name: `headroom_${name}`, help, buckets, registers });

  const duration = histogram('commit_duration_seconds', 'Time to apply a batch and store it.', SECONDS_BUCKETS);
  const size = histogram('commit_commands', 'Commands in a batch.', [1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000]);
  const outages = counter('database_outages', 'Times that a commit failed or the database was lost.');
  const http = counter('http_answers', 'HTTP answers by class of status.', 'class');
  const turnedAway = counter('overload_refusals', 'Calls that were told to come back, by the limit met.', 'limit');
  const subscriptions = new Gauge({ name: 'headroom_subscriptions', help: 'Consoles that are open.', registers });

  runtime.on('outage', () => outages.inc());
  runtime.on('commit', ({ counts, durationMs, reconfigured }) => {
    if (reconfigured) return;
    duration.observe(durationMs / SECOND_MS);
    size.observe(counts.ok + counts.refused);
  });

  return () => {
    http.reset();
    for (const [kind, count] of answers) http.inc({ class: `${kind}xx` }, count);
    turnedAway.reset();
    const refused = { queue: runtime.refusedForOverload, ...turnstile.refused };
    for (const [limit, count] of Object.entries(refused)) turnedAway.inc({ limit }, count);
    subscriptions.set(turnstile.subscriptions);
  };
}
