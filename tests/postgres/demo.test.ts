import pino from 'pino';
import { describe, expect, onTestFinished, test } from 'vitest';
import { claimInstallation } from '@/server/db/installation';
import { openDatabase } from '@/server/db/open';
import { bearersOf, slotsUsed, type Cell, type Network } from '@/server/engine';
import { Runtime } from '@/server/runtime';
import { HEADROOM_ITSELF } from '@/server/services/access';
import { deleteCell, putCells } from '@/server/services/cells';
import { loadTrace, startDemo, type DemoOptions } from '@/server/simulator/demo';
import { createTestDatabase, query } from '../support/postgres';

async function setUp() {
  const { url, drop } = await createTestDatabase();
  const database = await openDatabase({ databaseUrl: url, dataDir: '' });
  await claimInstallation(database.db, 'demo');
  const faults: unknown[] = [];
  let stop = async () => {};
  onTestFinished(async () => {
    await stop();
    await database.close();
    await drop();
    expect(faults).toEqual([]);
  });

  /** Starts paused; a second call is a restart. */
  async function start(options: Partial<DemoOptions> = {}) {
    await stop();
    const runtime = await Runtime.start({ database, logger: pino({ level: 'silent' }) });
    const configure = { putCells: (cells: Cell[]) => putCells({ runtime, actor: HEADROOM_ITSELF }, cells) };
    const onError = (error: unknown) => faults.push(error);
    const demo = await startDemo({ runtime, configure, historyMinutes: 1, onError, ...options });
    demo.setPaused(true);
    stop = () => demo.stop().then(() => runtime.stop());
    return { runtime, demo };
  }
  const count = async (from: string) => Number((await query(url, `SELECT count(*) FROM ${from}`))[0].count);
  return { url, start, count };
}

const sessionIds = (network: Network) => [...network.ueBySession.keys()].sort();
const levels = (network: Network) => [...network.cells.values()].map((cell) => cell.congestion.level);
const cellIn = (network: Network, id: string) => network.cells.get(id)!;

describe('the town', () => {
  test('opens with history, congestion, drops and a sharing group, the same for the same seed', async () => {
    const screens = [];
    for (const { url, start, count } of [await setUp(), await setUp()]) {
      const { runtime } = await start({ historyMinutes: 2 });
      // Sixty cells and a Wi-Fi access, twelve reports a minute each.
      expect(await count('sample WHERE dl_modelled AND ul_modelled')).toBe(61 * 12 * 2);
      const [{ span }] = await query(url, 'SELECT extract(epoch FROM max(at) - min(at)) AS span FROM sample');
      expect(Number(span)).toBeGreaterThan(115);
      expect(await count("decision WHERE cause = 'CONGESTION'")).toBeGreaterThan(5);
      const screen = await runtime.read((network) => ({
        levels: levels(network),
        sessions: sessionIds(network),
        sharing: [...network.ues.values()].flatMap(bearersOf).filter((bearer) => bearer.sharingId).length,
      }));
      // Two gatherings that shedding cannot relieve are at their height. The throttled ones come and go.
      expect(screen.levels.filter(Boolean).length).toBeGreaterThanOrEqual(2);
      expect(screen.sharing).toBeGreaterThan(5);
      screens.push(screen);
    }
    expect(screens[0]).toEqual(screens[1]);
  });

  test('a surge takes any cell to level 3 or more with drops, even while paused', async () => {
    const { runtime, demo } = await (await setUp()).start();
    const cells = await runtime.read((network) => [...network.cells.values()].map(({ config }) => config));
    await putCells({ runtime, actor: HEADROOM_ITSELF }, [{ ...cells[0], dlKbps: 10_000_000 }]);
    const dropsIn = new Set<string>();
    runtime.on('commit', ({ decisions }) => {
      for (const { facts, cell } of decisions) if (facts.cause === 'CONGESTION') dropsIn.add(cell);
    });
    for (const { id } of cells) {
      await demo.surge(id);
      expect(await runtime.read((network) => cellIn(network, id).congestion.level), id).toBeGreaterThanOrEqual(3);
      expect(dropsIn).toContain(id);
    }
    expect(demo.status().surgingCells).toHaveLength(cells.length);
    await expect(demo.surge('Nowhere-1')).rejects.toThrow('there is no cell "Nowhere-1"');
  });

  test("a responder's emergency call shares a bearer, and anybody else's uses the sos APN", async () => {
    const { runtime, demo } = await (await setUp()).start();
    const { ue, result } = await demo.startEmergencyCall({ cell: 'Hillside-3' });
    expect(result.decisions.at(-1)).toMatchObject({ cell: 'Hillside-3', facts: { cause: 'SHARED_PRIORITY' } });
    const responder = await runtime.read((network) => network.ues.get(ue)!);
    expect(slotsUsed(responder.sessions, responder.cell.rulebook).umBearers).toBe(3);

    const arp = { level: 9, canPreempt: false, vulnerable: true };
    await runtime.submit([{ op: 'attach', session: 'mine', ue: '999990000000001', cell: 'Hillside-3', qci: 9, arp }]);
    expect((await demo.startEmergencyCall({ ue: '999990000000001' })).result.outcome).toBe('ok');
    const sos = await runtime.read((network) => network.ues.get('999990000000001')!.sessions[1]);
    expect(sos).toMatchObject({ apn: 'sos', bearers: [{ qci: 5 }, { qci: 1, arp: { level: 2, vulnerable: false } }] });

    await expect(demo.startEmergencyCall({ ue: '999990000000002' })).rejects.toThrow('is not attached');
    await expect(demo.startEmergencyCall({ cell: 'Nowhere-1' })).rejects.toThrow('there is no cell');
    expect(() => demo.skipToPeak()).toThrow('Only a replayed file');
  });

  test("a restart keeps the sessions and the operator's cell edits, and carries on", async () => {
    const { start, count } = await setUp();
    const first = await start();
    const edited = await first.runtime.read((network) => ({ ...cellIn(network, 'Campus-1').config, dlKbps: 123_000 }));
    await putCells({ ...first, actor: HEADROOM_ITSELF }, [edited]);
    await deleteCell({ ...first, actor: HEADROOM_ITSELF }, 'Campus-2', { endSessions: true });
    const before = await first.runtime.read(sessionIds);
    const samples = await count('sample');

    const { runtime, demo } = await start();
    expect(await runtime.read(sessionIds)).toEqual(before);
    expect(await runtime.read((network) => cellIn(network, 'Campus-1').config)).toEqual(edited);
    expect(await runtime.read((network) => network.cells.has('Campus-2'))).toBe(false);
    expect(await count('sample')).toBe(samples);

    demo.setSpeed(10);
    demo.setPaused(false);
    const ended = () => runtime.read((network) => before.filter((id) => !network.ueBySession.has(id)).length);
    await expect.poll(ended).toBeGreaterThan(10);
    const lastPacketAt = () => runtime.read((_, plane) => plane.of('caller-1').recent[0].at);
    await expect.poll(lastPacketAt).toBeGreaterThan(await lastPacketAt());
  });

  test('it carries on after a failed commit', async () => {
    const { url, start, count } = await setUp();
    const { runtime, demo } = await start();
    await query(url, 'ALTER TABLE sample ADD CONSTRAINT broken CHECK (false) NOT VALID');
    const reloaded = new Promise<void>((resolve) => runtime.once('reload', resolve));
    demo.setSpeed(10);
    demo.setPaused(false);
    await reloaded;
    const samples = await count('sample');
    await query(url, 'ALTER TABLE sample DROP CONSTRAINT broken');
    await expect.poll(() => count('sample')).toBeGreaterThan(samples + 120);
  });
});

test('a replay takes its cells and load from the file, and opens on congestion', async () => {
  const { url, start, count } = await setUp();
  const trace = await loadTrace('examples/kpi/three-cells.csv');
  const { runtime, demo } = await start({ replay: { trace, growth: 2 }, historyMinutes: 0.5 });
  expect(await runtime.read((network) => [...network.cells.keys()])).toEqual(trace.cells);
  expect(await count("decision WHERE cause = 'CONGESTION'")).toBeGreaterThan(0);
  expect((await runtime.read(levels)).some(Boolean)).toBe(true);

  const stored = await query(url, 'SELECT dl_pct, dl_modelled FROM sample');
  const measured = trace.samples.map(({ dlPct }) => 2 * dlPct!);
  // Thirty frames of three cells, less the file's two gaps if they fall among them.
  expect([88, 89, 90]).toContain(stored.length);
  expect(stored.filter((row) => row.dl_modelled || !measured.includes(row.dl_pct))).toEqual([]);

  const peakLoadPct = Math.max(...measured);
  const peakAt = trace.samples[measured.indexOf(peakLoadPct)].at;
  demo.skipToPeak();
  const { replay } = demo.status();
  expect(replay).toMatchObject({ file: 'three-cells.csv', growth: 2, peakLoadPct });
  expect(replay!.measuredAt).toBeLessThan(peakAt);
  const peaks = () => count(`sample WHERE dl_pct = ${peakLoadPct}`);
  const seen = await peaks();
  demo.setSpeed(10);
  demo.setPaused(false);
  await expect.poll(peaks).toBeGreaterThan(seen);
});
