import type { Command } from 'commander';
import { InputError, parseInput } from '@/lib/input-error';
import { DEFAULT_LEARNING, LEARNABLE_COMPONENTS } from '@/server/filters/schemas/learning';
import { captureQuerySchema, settingsOf, type CaptureSettings } from '@/server/services/schemas/captures';
import { ProgressLine } from './importing/progress';
import { printJson, printLines, tell } from './output';

interface TftOptions {
  readonly ue?: string;
  readonly maxFilters?: string;
  readonly components?: string;
  readonly idleSeconds?: string;
  readonly protocolOnly?: true;
  readonly countRepeats?: true;
  readonly json?: true;
}

export function addTftCommand(program: Command): void {
  const { slots, components, idleSeconds } = DEFAULT_LEARNING;
  const collect = (text: string, earlier?: string): string => (earlier === undefined ? text : `${earlier},${text}`);
  program
    .command('tft')
    .description(
      "learn each UE's packet filters from a capture, with no database, and see how much downlink they catch",
    )
    .argument('<capture>', 'pcap or pcapng, plain or gzipped')
    .option('--ue <address>', "a UE's IP address; repeat it for several (default: they are found)", collect)
    .option('--max-filters <count>', `the slots of a TFT, 1 to 16 (default: ${slots})`)
    .option(
      '--components <list>',
      `what a filter is learnt from, of ${LEARNABLE_COMPONENTS.join(', ')} (default: ${components.join(',')})`,
    )
    .option('--idle-seconds <seconds>', `forget a filter that is unused this long (default: ${idleSeconds})`)
    .option('--protocol-only', 'as a last resort, allow a merge that keeps nothing but the protocol')
    .option('--count-repeats', 'count a packet at each place where it was captured, as Wireshark does')
    .option('--json', 'print one JSON document')
    .action(learnFromFile);
}

async function learnFromFile(file: string, { json, ...flags }: TftOptions): Promise<void> {
  const settings = settingsFromFlags(flags);
  const { withCaptureFile } = await import('@/server/packets/files/source');
  const { learnCapture } = await import('@/server/packets/learning/learn-capture');
  const progress = new ProgressLine();
  const report = await withCaptureFile(file, (source) =>
    learnCapture(source, settings, (share) => progress.show('Reading', share)),
  )
    .catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
    })
    .finally(() => progress.clear());

  if (json) printJson((await import('@/server/services/captures/answer')).reportAnswer(report));
  else printLines((await import('./tft/describe')).describeCapture(file, report, settings));
  for (const warning of report.warnings) tell(`Warning: ${warning}`);
}

function settingsFromFlags(flags: Omit<TftOptions, 'json'>): CaptureSettings {
  const asText = Object.fromEntries(Object.entries(flags).map(([name, value]) => [name, String(value)]));
  try {
    const settings = settingsOf(parseInput(captureQuerySchema, asText));
    if (flags.ue === undefined || settings.ues.length > 0) return settings;
    throw InputError.of([{ field: 'ue', message: 'must not be empty' }]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const flagOf = (field: string): string => `--${field.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    throw InputError.of(error.faults.map(({ field, message }) => ({ field: flagOf(field), message })));
  }
}
