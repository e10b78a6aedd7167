import type { Services } from '@/server/api/context';
import { listen } from '@/server/api/http/http-server';
import { startPages } from '@/server/api/http/pages';
import { describeTarget } from '@/server/db/connect';
import { claimInstallation } from '@/server/db/installation';
import { openDatabase } from '@/server/db/open';
import { loadTrace } from '@/server/simulator/demo';
import { createLogger } from './logger';
import type { Settings } from './settings';
import { Succession } from './succession';
import { startInOrder } from './undo';

export interface RunningServer {
  readonly url: string;
  /** The data folder or the database, in words and without a password. */
  readonly storage: string;
  /** False while it stands by. */
  readonly isActive: boolean;
  /** Undefined once there is an account, and on a standby. */
  readonly setUpLink: string | undefined;
  /** A standby has none, and throws. */
  readonly services: Services;
  stop(): Promise<void>;
}

/** Resolves once it is active, or a standby. `onRoleChange` is told whenever it later turns from one to the other. */
export async function startServer(
  settings: Settings,
  signal?: AbortSignal,
  onRoleChange?: (server: RunningServer) => void,
): Promise<RunningServer> {
  const logger = createLogger(settings);
  const started = await startInOrder(logger, signal, async (onStop) => {
    const replay = settings.replay && { trace: await loadTrace(settings.replay.file), growth: settings.replay.growth };
    const http = await listen(settings.port, settings);
    onStop(() => http.close());
    const database = await openDatabase(settings);
    onStop(() => database.close());
    const { pseudonymKey } = await claimInstallation(database.db, settings.kind);
    // A standby has them ready too, so that a takeover need not wait for them.
    const pages = settings.pages === 'none' ? undefined : await startPages(http.server, settings.pages === 'dev');
    if (pages) onStop(() => pages.close());

    const instance = { settings, logger, http, pages: pages?.handle, databaseUrl: database.url, pseudonymKey, replay };
    const succession = new Succession(instance, () => onRoleChange?.(server));
    onStop(() => succession.stop());
    await succession.start(signal);
    const storage = settings.databaseUrl === undefined ? settings.dataDir : describeTarget(database.url);
    return { url: http.url, storage, succession };
  });

  const { succession, ...rest } = started;
  const server: RunningServer = {
    ...rest,
    get isActive() {
      return succession.term !== undefined;
    },
    get setUpLink() {
      return succession.term?.setUpLink;
    },
    get services() {
      if (!succession.term) throw new Error('This instance is a standby.');
      return succession.term.services;
    },
  };
  return server;
}
