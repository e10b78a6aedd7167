import { getRequestListener } from '@hono/node-server';
import { destination, pino, type Logger } from 'pino';
import type { Services } from '@/server/api/context';
import { createApiApp } from '@/server/api/http/api-app';
import { listen, type Handler } from '@/server/api/http/http-server';
import { startPages } from '@/server/api/http/pages';
import { describeTarget } from '@/server/db/connect';
import { claimInstallation } from '@/server/db/installation';
import { openDatabase } from '@/server/db/open';
import { openSignalling } from '@/server/diameter/open';
import { openFeeds } from '@/server/measurements/feeds/open';
import { openImports } from '@/server/measurements/imports/open';
import { openCaptureJobs } from '@/server/packets/jobs/capture-jobs';
import { Runtime, startHousekeeping, startTicking } from '@/server/runtime';
import { HEADROOM_ITSELF } from '@/server/services/access';
import { openAccounts } from '@/server/services/accounts/open';
import { openAlarmDesk } from '@/server/services/alarms/desk';
import { putCells } from '@/server/services/cells';
import type { Basics } from '@/server/services/context';
import { startAutoRelief } from '@/server/services/policies/auto-relief';
import { Pseudonyms } from '@/server/services/pseudonyms';
import { Pulses } from '@/server/services/pulses';
import { loadTrace, startDemo } from '@/server/simulator/demo';
import { openLab } from '@/server/simulator/lab/lab';
import type { Settings } from './settings';

export interface RunningServer {
  readonly url: string;
  /** The data folder or the database, in words and without a password. */
  readonly storage: string;
  /** Undefined once there is an account. */
  readonly setUpLink: string | undefined;
  readonly services: Services;
  stop(): Promise<void>;
}

type Undo = () => Promise<void>;

/** Starts every part in order. Stopping, or a start that fails or is cancelled, undoes them in reverse. */
export async function startServer(settings: Settings, signal?: AbortSignal): Promise<RunningServer> {
  const logger = pino({ level: settings.logLevel, base: null }, destination({ fd: 2, sync: true }));
  const undos: Undo[] = [];
  const stop = async (): Promise<void> => {
    for (const undo of undos.splice(0).reverse()) {
      await undo().catch((error: unknown) => logger.warn({ err: error }, 'A part did not stop cleanly'));
    }
  };
  try {
    const started = await startParts(settings, logger, (undo) => {
      undos.push(undo);
      signal?.throwIfAborted();
    });
    return { ...started, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function startParts(
  settings: Settings,
  logger: Logger,
  onStop: (undo: Undo) => void,
): Promise<Omit<RunningServer, 'stop'>> {
  const { kind, seed, historyMinutes, silentAfterMs, retentionMs, apiToken } = settings;
  const replay = settings.replay && { trace: await loadTrace(settings.replay.file), growth: settings.replay.growth };

  const http = await listen(settings.port, settings);
  onStop(() => http.close());
  const database = await openDatabase(settings);
  onStop(() => database.close());
  const { db } = database;
  const { pseudonymKey } = await claimInstallation(db, kind);
  // A paused simulation keeps its levels, so that a presenter can talk about them.
  const runtime = await Runtime.start({ database, logger, silentAfterMs: kind === 'real' ? silentAfterMs : undefined });
  onStop(() => runtime.stop());
  onStop(startHousekeeping(db, retentionMs, logger));

  const basics: Basics = {
    kind,
    db,
    runtime,
    logger,
    pseudonyms: new Pseudonyms(pseudonymKey),
    pulses: new Pulses(runtime),
    consoleUrl: settings.publicUrl?.origin ?? http.url,
    silentAfterMs,
    retentionMs,
  };
  // Before the demo, so that its made-up past has alarms too.
  const alarms = await openAlarmDesk(basics);
  onStop(() => alarms.stop());

  const configure = { putCells: putCells.bind(null, { runtime, actor: HEADROOM_ITSELF }) };
  const onError = (error: unknown): void => logger.error({ err: error }, 'The simulator missed a step');
  const demo =
    kind === 'real' ? undefined : await startDemo({ runtime, configure, replay, seed, historyMinutes, onError });
  if (demo) onStop(() => demo.stop());
  // After it, since a tick would bring the engine's time up to the present.
  onStop(startTicking(runtime));
  onStop(startAutoRelief(basics));
  const lab = openLab(basics);
  onStop(() => lab.stop());
  const signalling = await openSignalling(basics, settings.diameter, kind === 'demo' ? demo : undefined);
  onStop(() => signalling.stop());
  const imports = await openImports(basics, { databaseUrl: database.url, watch: settings.watch });
  onStop(() => imports.stop());
  const feeds = await openFeeds(basics);
  onStop(() => feeds.stop());
  const captures = openCaptureJobs(basics);
  onStop(() => captures.stop());

  const pages = settings.pages === 'none' ? undefined : await startPages(http.server, settings.pages === 'dev');
  if (pages) onStop(() => pages.close());

  const accounts = await openAccounts(basics, apiToken);
  const setUpLink = await accounts.firstRun.issueLink();
  const exposure = { openDemo: settings.openDemo, behindProxy: settings.publicUrl !== undefined };
  const services: Services = { ...basics, accounts, demo, alarms, lab, signalling, imports, feeds, captures };
  const api: Handler = getRequestListener(createApiApp(services, exposure).fetch, {
    overrideGlobalObjects: false,
  });
  http.open({ api, pages: pages?.handle ?? api });
  const storage = settings.databaseUrl === undefined ? settings.dataDir : describeTarget(database.url);
  return { url: http.url, storage, setUpLink, services };
}
