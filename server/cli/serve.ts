import { once } from 'node:events';
import { Option, type Command } from 'commander';
import { limitHeapGrowth } from '@/server/heap';
import { EXIT_FAILED, printLines, tell } from './output';
import type { ServeFlags, Settings } from './serving/settings';
import type { RunningServer } from './serving/start';

const ENVIRONMENT_HELP = `
Each flag can also be set as HEADROOM_ plus its name, such as HEADROOM_DATA_DIR. DATABASE_URL works too.
HEADROOM_API_TOKEN sets an administrator's API token, for unattended set-up.`;

const ECHO_MS = 2_000;

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run the engine, the database, the APIs and the console')
    .option('--demo', 'add a simulated town')
    .option('--replay <file>', 'add a simulated network whose cells and load come from a KPI file')
    .option('--growth <factor>', 'multiply the replayed load (default: 1)')
    .option('--seed <n>', 'seed of the simulation')
    .option('--history-minutes <n>', 'how much simulated past a new demo starts with (default: 30)')
    .option('--host <host>', 'address to listen on (default: 127.0.0.1)')
    .option('--port <n>', 'port to listen on, or 0 for any free one (default: 3000)')
    .option('--public-url <url>', 'where users reach the server, if through a proxy or by a name')
    .option('--data-dir <dir>', "folder of the embedded Postgres (default: in the user's data directory)")
    .option(
      '--database-url <url>',
      'use this Postgres, 15 or later, instead of the embedded one; a second server on it stands by',
    )
    .option('--retention-days <n>', 'how long history is kept (default: 30, or 1 when simulated)')
    .option(
      '--silent-after <seconds>',
      'when a cell without reports counts as silent (default: 1200, or 30 when simulated)',
    )
    .option('--diameter-port <n>', 'accept Diameter peers on this port (default: off)')
    .option('--diameter-host <host>', 'address for that port (default: 127.0.0.1)')
    .option('--diameter-peer <origin-host>', 'a peer that may connect; repeat it for each', (peer, all?: string[]) => [
      ...(all ?? []),
      peer,
    ])
    .option('--diameter-tls', 'accept only TLS on that port')
    .option('--diameter-cert <file>', "Headroom's certificate for Diameter over TLS, in PEM")
    .option('--diameter-key <file>', 'its private key, in PEM')
    .option('--diameter-ca <file>', "the authority that must have signed every TLS peer's certificate")
    .option('--watch-dir <dir>', 'import the measurement files that arrive in this folder')
    .option('--watch-settle <seconds>', 'how long such a file must have stopped changing (default: 10)')
    .option('--api-only', 'serve the APIs without the console')
    .option('--log-level <level>', 'debug, info, warn, error or silent (default: info)')
    .addOption(new Option('--dev', 'serve the pages with hot reload').hideHelp())
    .addHelpText('after', ENVIRONMENT_HELP)
    .action(serve);
}

async function serve(flags: ServeFlags): Promise<void> {
  limitHeapGrowth();
  const { resolveSettings } = await import('./serving/settings');
  const settings = resolveSettings(flags, process.env);
  const { createLogger, logStrays } = await import('./serving/logger');
  if (settings.pages !== 'dev') logStrays(createLogger(settings));
  const interrupted = watchForInterrupt();
  const { startServer } = await import('./serving/start');
  try {
    const announce = (server: RunningServer): void => printLines(describe(server, settings));
    const server = await startServer(settings, interrupted, announce);
    announce(server);
    if (!interrupted.aborted) await once(interrupted, 'abort');
    await server.stop();
  } catch (error) {
    if (!interrupted.aborted) throw error;
  }
  tell('Headroom has stopped.');
  // Next leaves timers and watchers behind.
  process.exit();
}

function describe(server: RunningServer, settings: Settings): string[] {
  const what = { real: 'Headroom', demo: 'The Headroom demo', replay: 'The Headroom replay' }[settings.kind];
  if (!server.isActive)
    return [
      `${what} is standing by at ${server.url}`,
      `It takes over if the instance that uses ${server.storage} fails`,
    ];
  return [
    `${what} is running at ${server.url}`,
    `Its data is in ${server.storage}`,
    ...diameterLines(server),
    ...waysIn(server, settings),
  ];
}

function diameterLines({ services: { signalling } }: RunningServer): string[] {
  const { listening, problem } = signalling;
  if (listening) return [`Diameter is listening on ${listening.address}${listening.tls ? ', with TLS' : ''}`];
  return problem === undefined ? [] : [`${problem} Change it in Settings.`];
}

function waysIn({ setUpLink }: RunningServer, { openDemo }: Settings): string[] {
  if (setUpLink === undefined) return [];
  const lead = openDemo ? 'It needs no sign-in on this machine. To try accounts, create' : 'Create';
  return [`${lead} the first administrator at ${setUpLink}`];
}

/** npm passes on a Ctrl-C that the terminal has already delivered, so only a later one means "stop waiting". */
function watchForInterrupt(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => controller.abort());
  controller.signal.addEventListener('abort', () => {
    setTimeout(() => process.on('SIGINT', () => process.exit(EXIT_FAILED)), ECHO_MS).unref();
  });
  return controller.signal;
}
