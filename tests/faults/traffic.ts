import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { expect, onTestFinished } from 'vitest';
import { openDatabase } from '@/server/db/open';
import { Runtime } from '@/server/runtime';
import { attach, cell, detach, imsi, liveBearers, range, voiceCall } from '../postgres/fixtures';
import { query } from '../support/postgres';
import type { Clients } from '../support/server';
import { countersEqualARecount, snapshot } from '../unit/engine/random/invariants';

const CALLERS = 4;
const REST_MS = 40;
const GIVE_UP_MS = 3_000;
const AMPLE = { dlKbps: 1e8, ulKbps: 1e8, gbrDlKbps: 1e7, gbrUlKbps: 1e7 };

export const ECGI = '001-01-0000001';
/** `a` is the callers' alone. */
export const CELLS = [cell('a', AMPLE), cell('b', { ...AMPLE, ecgi: ECGI })];

/**
 * Callers that each send one keyed call after another, and repeat it, at each server in turn, until it is answered.
 * A call attaches a UE, makes an emergency call, which leaves a decision, and often detaches the UE before. Any of
 * these would be refused if it were applied twice, or if the call before it had been lost.
 */
export function startTraffic(servers: () => Clients[]) {
  const live = new Set<number>();
  const acknowledged: number[] = [];
  const surprises: unknown[] = [];
  let [last, refusals, finishing, abandoned] = [1_000, 0, false, false];
  onTestFinished(() => void (abandoned = finishing = true));

  async function insist(key: string, commands: object[]) {
    for (let attempt = 0; !abandoned; attempt++) {
      const server = servers()[attempt % servers().length]!;
      try {
        const answer = await server.send('/api/v1/commands', {
          method: 'POST',
          headers: { 'Idempotency-Key': key },
          body: JSON.stringify(commands),
          signal: AbortSignal.timeout(GIVE_UP_MS + 100 * attempt),
        });
        const body = await answer.json();
        if (answer.ok) return body as { outcome: string }[];
        if (answer.status === 503 && answer.headers.has('Retry-After')) refusals += 1;
        else surprises.push(body);
      } catch {
        // The server is dead or frozen.
      }
      await sleep(2 * REST_MS);
    }
    return [];
  }

  const callers = range(CALLERS).map(async () => {
    for (let before: number | undefined; !finishing; await sleep(REST_MS)) {
      const n = ++last;
      const ending = before !== undefined && n % 3 !== 0 ? [before] : [];
      const results = await insist(`call ${n}`, [
        attach(n),
        voiceCall(n, { arp: { level: 1 } }),
        ...ending.map(detach),
      ]);
      surprises.push(...results.filter(({ outcome }) => outcome !== 'ok'));
      acknowledged.push(n);
      live.add(n);
      for (const each of ending) live.delete(each);
      before = n;
    }
  });

  return {
    get refusals() {
      return refusals;
    },
    /** Resolves once calls that were made after this one have been answered. */
    async untilFlowing() {
      const after = last;
      await expect.poll(() => acknowledged.filter((n) => n > after).length, { interval: 20 }).toBeGreaterThan(1);
    },
    async expectExactlyOnce(active: Clients, databaseUrl: string) {
      finishing = true;
      await Promise.all(callers);
      expect(surprises).toEqual([]);

      const expected = [...live].flatMap((n) => [`${imsi(n)}/5`, `${imsi(n)}/6`]).sort();
      const served = (await liveBearers(active)).filter((bearer) => bearer.cell === 'a');
      expect(served.map(({ bearer }) => bearer).sort()).toEqual(expected);
      const decided = await query(databaseUrl, "SELECT ue FROM decision WHERE cell = 'a' ORDER BY ue");
      expect(decided.map(({ ue }) => ue)).toEqual(acknowledged.map(imsi).sort());

      const stored = await storedNetwork(databaseUrl);
      expect(stored.bearers.flatMap((each) => (each.cell === 'a' ? each.bearer : [])).sort()).toEqual(expected);
    },
  };
}

/** What a restart would load, checked against a recount. */
export async function storedNetwork(databaseUrl: string) {
  const database = await openDatabase({ databaseUrl, dataDir: '' });
  const runtime = await Runtime.start({ database, logger: pino({ level: 'silent' }) });
  try {
    return await runtime.read((network) => {
      const stored = snapshot(network);
      countersEqualARecount(network, stored);
      return stored;
    });
  } finally {
    await runtime.stop();
    await database.close();
  }
}
