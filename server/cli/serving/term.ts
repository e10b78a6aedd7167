import { getRequestListener } from '@hono/node-server';
import type { Logger } from 'pino';
import type { Services } from '@/server/api/context';
import { createApiApp } from '@/server/api/http/api-app';
import type { Handler, HttpServer } from '@/server/api/http/http-server';
import type { Lease } from '@/server/db/lease/lease';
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
import { Coalescer } from '@/server/services/sharing/coalescer';
import { Surveys } from '@/server/services/sharing/surveys';
import { startDemo } from '@/server/simulator/demo';
import { openLab } from '@/server/simulator/lab/lab';
import type { Settings } from './settings';
import { startInOrder, type OnStop } from './undo';

/** What a process has whether it is active or not. */
export interface Instance {
  readonly settings: Settings;
  readonly logger: Logger;
  readonly http: HttpServer;
  readonly pages: Handler | undefined;
  readonly databaseUrl: string;
  readonly pseudonymKey: Uint8Array;
  readonly replay: Parameters<typeof startDemo>[0]['replay'];
}

/** One spell as the active instance. Nothing of it outlives its lease, so the next one starts from what is stored. */
export interface Term {
  readonly lease: Lease;
  readonly services: Services;
  /** Undefined once there is an account. */
  readonly setUpLink: string | undefined;
  /** It releases the lease, as does a start that fails. */
  stop(): Promise<void>;
}

export function startTerm(instance: Instance, lease: Lease, signal: AbortSignal | undefined): Promise<Term> {
  return startInOrder(instance.logger, signal, (onStop) => startParts(instance, lease, onStop));
}

async function startParts(instance: Instance, lease: Lease, onStop: OnStop): Promise<Omit<Term, 'stop'>> {
  const { settings, logger, http, pages, pseudonymKey, replay } = instance;
  const { kind, seed, historyMinutes, silentAfterMs, retentionMs, apiToken } = settings;
  onStop(() => lease.release());
  const database = await openDatabase({ ...settings, databaseUrl: lease.url });
  onStop(() => database.close());
  const { db } = database;
  // A paused simulation keeps its levels, so that a presenter can talk about them.
  const runtime = await Runtime.start({
    database,
    lease,
    logger,
    silentAfterMs: kind === 'real' ? silentAfterMs : undefined,
  });
  onStop(() => runtime.stop());
  onStop(startHousekeeping(db, retentionMs, logger));

  const basics: Basics = {
    kind,
    db,
    runtime,
    logger,
    pseudonyms: new Pseudonyms(pseudonymKey),
    pulses: new Pulses(runtime),
    surveys: new Surveys(runtime),
    coalescer: new Coalescer(),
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

  const accounts = await openAccounts(basics, apiToken);
  const setUpLink = await accounts.firstRun.issueLink();
  const exposure = { openDemo: settings.openDemo, behindProxy: settings.publicUrl !== undefined };
  const services: Services = { ...basics, accounts, demo, alarms, lab, signalling, imports, feeds, captures };
  const api: Handler = getRequestListener(createApiApp(services, exposure, http.answers).fetch, {
    overrideGlobalObjects: false,
  });
  http.open({ api, pages: pages ?? api });
  return { lease, setUpLink, services };
}
