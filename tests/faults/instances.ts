import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { startNode } from '../support/cli';
import { createTestDatabase, query } from '../support/postgres';
import { API_TOKEN, clientsFor, type Clients } from '../support/server';

const MISCHIEF = pathToFileURL(path.join(import.meta.dirname, 'mischief.js')).href;

export async function newDatabase() {
  const { url, drop } = await createTestDatabase();
  onTestFinished(drop);
  return url;
}

/** A real `headroom serve`, once it is active or standing by. It lasts as long as the running test. */
export async function startInstance(databaseUrl: string, ...args: string[]) {
  const serve = ['dist/main.js', 'serve', '--api-only', '--port', '0', '--database-url', databaseUrl, ...args];
  const program = startNode(['--import', MISCHIEF, ...serve], {
    env: { NODE_ENV: 'production', HEADROOM_API_TOKEN: API_TOKEN },
  });
  const signal = (name: NodeJS.Signals) => void program.child.kill(name);
  const stop = (name: NodeJS.Signals) => (signal(name), program.finished);
  onTestFinished(async () => void (await stop('SIGKILL')));
  const [url] = await program.waitFor(/http:\/\/\S+/);
  const provoke = (name: NodeJS.Signals, done: RegExp) => (signal(name), program.waitFor(done));
  return {
    ...clientsFor(url),
    ...program,
    signal,
    stop,
    stall: () => provoke('SIGWINCH', /The stall is over/),
    setClockBack: () => provoke('SIGUSR2', /The clock is back/),
  };
}

export const readiness = async ({ send }: Clients) => {
  const answer = await send('/readyz');
  return answer.ok ? 'ready' : String((await answer.json()).detail);
};
export const untilReady = (server: Clients) => expect.poll(() => readiness(server), { interval: 100 }).toBe('ready');
export const untilStandby = (server: Clients) => expect.poll(() => readiness(server)).toContain('is a standby');

export const termOf = async (databaseUrl: string) => (await query(databaseUrl, 'SELECT term FROM lease'))[0].term;

/** What an open console is told. */
export function openConsole({ trpc }: Clients) {
  const heard = { pulses: [] as { now: number; runtime: object }[], isCutOff: false };
  const subscription = trpc.pulse.subscribe(undefined, {
    onData: (pulse) => heard.pulses.push(pulse),
    onError: () => (heard.isCutOff = true),
    onConnectionStateChange: ({ error }) => (heard.isCutOff ||= Boolean(error)),
  });
  onTestFinished(() => subscription.unsubscribe());
  const untilTold = (runtime: object) => expect.poll(() => heard.pulses.at(-1)?.runtime).toMatchObject(runtime);
  return Object.assign(heard, { untilTold });
}
