import { expect, test } from 'vitest';
import { HOUR_MS } from '@/lib/time';
import { createNetwork, Rulebook, timeOf, type Network } from '@/server/engine';
import { applyCommand, UserPlane } from '@/server/flows';
import { readScenario } from '@/server/scenarios';
import { putCells } from '@/server/services/cells';
import type { Context } from '@/server/services/context';
import { savePolicy } from '@/server/services/policies/versions';
import { repeatableCrypto } from '@/server/crypto/flow-tokens';
import { attach, detach, imsi, parsed, range, report, SCENARIO_FILES } from '../postgres/fixtures';
import { startRig } from '../postgres/runtime/rig';

const stateOf = ({ cells, ues, nextBearerSerial }: Network, { sessions, core }: UserPlane) => ({
  cells: new Map([...cells].map(([id, { config, congestion, usage }]) => [id, { config, congestion, usage }])),
  ues: new Map([...ues].map(([id, { cell, sessions }]) => [id, { cell: cell.config.id, sessions }])),
  nextBearerSerial,
  plane: { sessions, core: { ...core, keys: core.keys.map(({ id, since }) => ({ id, since })) } },
});

test.for(SCENARIO_FILES)('$name, restarted after each command, goes as if uninterrupted', async ({ file }) => {
  const { policies, cells, steps, silentAfterMs } = await readScenario(file);
  const rig = await startRig([]);
  const context = rig as unknown as Context;
  const uninterrupted = createNetwork([], []);
  const plane = new UserPlane(uninterrupted, repeatableCrypto());
  for (const [name, policy] of policies) {
    uninterrupted.rulebooks.set(name, new Rulebook(await savePolicy(context, { name, policy, note: '' }), policy));
  }
  await putCells(rig, cells);
  for (const cell of cells) uninterrupted.addCell(cell, uninterrupted.rulebooks.get(cell.policy)!);

  for (const { command } of steps) {
    rig.clock.now = timeOf(command) ?? rig.clock.now + 1_000;
    // A setting of the server's, which no restart brings back from the database.
    await rig.runtime.read((network) => (network.silentAfterMs = uninterrupted.silentAfterMs = silentAfterMs));
    // Each has keys of its own, and so tokens of its own.
    const { tokens: _, ...expected } = applyCommand(plane, command, rig.clock.now);
    expect(await rig.runtime.submit([command])).toMatchObject([expected]);
    await rig.restart();
    expect(await rig.runtime.read(stateOf)).toEqual(stateOf(uninterrupted, plane));
  }
});

test("a UE's sessions keep their order, and serials are not reused", async () => {
  const rig = await startRig();
  await rig.submit(attach(1, { session: 'web' }), attach(1, { session: 'ims' }), attach(2), detach(2));
  await rig.restart();
  await rig.submit(attach(1, { session: 'mms' }));
  const sessions = await rig.runtime.read((network) => network.ues.get(imsi(1))!.sessions);
  expect(sessions.map(({ id, bearers }) => [id, bearers[0]!.serial])).toEqual([
    ['web', 1],
    ['ims', 2],
    ['mms', 4],
  ]);
});

test('more sessions than one query reads all come back', async () => {
  const rig = await startRig();
  await rig.runtime.submit(range(4_001).flatMap((n) => parsed(attach(n))));
  await rig.restart();
  expect(await rig.runtime.read((network) => network.cells.get('a')!.usage.sessions)).toBe(4_001);
});

test('time never goes back, though the clock does, even across a restart', async () => {
  const rig = await startRig();
  const latest = rig.clock.now;
  const stamp = async () => (await rig.submit(report(10)))[0]!.assessment!.load.at;
  expect(await stamp()).toBe(latest);
  rig.clock.now -= HOUR_MS;
  expect(await stamp()).toBe(latest);
  await rig.restart();
  expect([rig.runtime.now(), await stamp()]).toEqual([latest, latest]);
  rig.clock.now = latest + 1;
  expect(await stamp()).toBe(latest + 1);
});
