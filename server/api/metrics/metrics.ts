import { Counter, Gauge, Registry } from 'prom-client';
import { dropCauseSchema } from '@/server/engine';
import { INTERFACES } from '@/server/services/schemas/diameter';
import type { Services } from '../context';
import { measureProcess } from './process';
import { measureServing, type Doors } from './serving';

export interface Metrics {
  readonly contentType: string;
  render(): Promise<string>;
}

/** No label holds a cell or a subscriber, so the number of series does not grow with the network. */
export function createMetrics({ runtime, signalling }: Services, doors: Doors): Metrics {
  const registry = new Registry();
  const registers = [registry];
  const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
    new Gauge({ name: `headroom_${name}`, help, labelNames, registers });
  const counter = (name: string, help: string, ...labelNames: string[]): Counter =>
    new Counter({ name: `headroom_${name}_total`, help, labelNames, registers });

  const ready = gauge('ready', '1 while the server takes commands.');
  const queued = gauge('queued_commands', 'Commands waiting for the engine.');
  const ues = gauge('ues', 'UEs with a live session.');
  const sessions = gauge('sessions', 'Live sessions.');
  const bearers = gauge('bearers', 'Live bearers.');
  const cells = gauge('cells', 'Cells by congestion level.', ['level']);
  const commands = counter('commands', 'Stored commands by outcome.', 'outcome');
  const drops = counter('drops', 'Dropped bearers by cause.', 'cause');
  const refusals = counter('refusals', 'Refused services by reason.', 'reason');
  const peers = gauge('diameter_peers', 'Listed Diameter peers by state.', ['state']);
  const messages = counter('diameter_messages', 'Diameter messages.', 'interface', 'direction');
  const errors = counter('diameter_errors', 'Diameter answers that carry an error.', 'interface', 'direction');
  const npReports = counter('np_reports', 'Congestion reports carried by the Np messages sent.');

  const readServing = measureServing(registry, runtime, doors);
  measureProcess(registry);

  // Prometheus sees no increase in a series that first appears above zero, and would miss the first drop.
  for (const cause of dropCauseSchema.options) drops.inc({ cause }, 0);

  runtime.on('commit', ({ counts, decisions }) => {
    commands.inc({ outcome: 'ok' }, counts.ok);
    commands.inc({ outcome: 'refused' }, counts.refused);
    for (const { kind, facts } of decisions) {
      if (kind === 'DROP') drops.inc({ cause: facts.cause });
      if (kind === 'REFUSAL') refusals.inc({ reason: facts.cause });
    }
  });

  const measureNetwork = (): Promise<void> =>
    runtime.read((network) => {
      ues.set(network.ues.size);
      sessions.set(network.ueBySession.size);
      bearers.reset();
      cells.reset();
      for (const { usage, congestion } of network.cells.values()) {
        bearers.inc(usage.bearers);
        cells.inc({ level: congestion.level });
      }
    });

  const measureSignalling = (): void => {
    const { stack, trace } = signalling;
    for (const metric of [peers, messages, errors, npReports]) metric.reset();
    if (!stack) return;
    const up = stack.node.peers.filter((peer) => peer.link).length;
    peers.set({ state: 'up' }, up);
    peers.set({ state: 'down' }, stack.node.peers.length - up);
    npReports.inc(stack.np.stats.reportsCarried);
    for (const direction of ['in', 'out'] as const) {
      for (const name of INTERFACES) {
        messages.inc({ interface: name, direction }, trace.tally.messages[direction][name]);
        errors.inc({ interface: name, direction }, trace.tally.errorTotals[direction][name]);
      }
    }
  };

  return {
    contentType: registry.contentType,
    async render() {
      // During an outage the last known figures stand, and `headroom_ready` says so.
      await measureNetwork().catch(() => undefined);
      measureSignalling();
      readServing();
      ready.set(Number(runtime.status.state === 'ready'));
      queued.set(runtime.queuedCommands);
      return registry.metrics();
    },
  };
}
