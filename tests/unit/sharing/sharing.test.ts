import { EventEmitter } from 'node:events';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FirstFew } from '@/lib/first-few';
import { compareMaskedImsis, maskImsi } from '@/server/services/accounts/privacy/imsi';
import { listCellChanges } from '@/server/services/network/cell-changes';
import { listCells } from '@/server/services/network/cell-summary';
import { Coalescer } from '@/server/services/sharing/coalescer';
import { Surveys } from '@/server/services/sharing/surveys';
import { putCell, removeCell } from '@/server/engine';
import { smallNetwork } from '../engine/fixture';

const runtimeOver = (network) =>
  Object.assign(new EventEmitter(), { network, read: async (reader) => reader(network), now: () => 0 });

function stopTheClock() {
  const clock = { ms: 0 };
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => clock.ms);
  onTestFinished(() => spy.mockRestore());
  return clock;
}

test('the first few equal the start of a sorted list', () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(40), { size: 'medium' }),
      fc.nat(20),
      fc.integer({ min: 1, max: 6 }),
      (all, after, count) => {
        const first = new FirstFew<number>(count, (a, b) => a - b, after);
        for (const item of all) first.offer(item);
        const sorted = [...new Set(all)].sort((a, b) => a - b);
        expect(first.inOrder).toEqual(sorted.filter((item) => item > after).slice(0, count));
      },
    ),
    { seed: 1 },
  );
});

test('IMSIs of any length compare as their masks do', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[01]{6,15}$/), fc.stringMatching(/^[01]{6,15}$/), (a, b) => {
      const [maskA, maskB] = [maskImsi(a), maskImsi(b)];
      expect(Math.sign(compareMaskedImsis(a, b))).toBe(maskA < maskB ? -1 : Number(maskA > maskB));
    }),
    { seed: 1, numRuns: 2_000 },
  );
});

test('those who ask during a run share the next one, and a failure is not kept', async () => {
  const coalescer = new Coalescer();
  const runs = [];
  const ask = (question = 'same') => coalescer.run(question, () => new Promise((...ends) => runs.push(ends)));
  const first = ask().catch((error) => error.message);
  await expect.poll(() => runs).toHaveLength(1);
  const later = [ask(), ask(), ask()];
  runs[0][1](new Error('lost'));
  await expect.poll(() => runs).toHaveLength(2);
  const other = ask('other');
  await expect.poll(() => runs).toHaveLength(3);
  runs[1][0]('second');
  runs[2][0]('third');
  expect(await Promise.all([first, ...later, other])).toEqual(['lost', 'second', 'second', 'second', 'third']);
});

test('only four runs go at once, and the rest in their turn', async () => {
  const coalescer = new Coalescer();
  const ends = [];
  for (const question of 'abcdef') void coalescer.run(question, () => new Promise((end) => ends.push(end)));
  await expect.poll(() => ends).toHaveLength(4);
  ends[2]();
  await expect.poll(() => ends).toHaveLength(5);
});

test('a walk lets others in, and meets once each item that stays', async () => {
  const clock = stopTheClock();
  const items = new Set(Array.from({ length: 30 }, (_, index) => index));
  const met: number[] = [];
  setImmediate(() => setImmediate(() => items.delete(29)));
  await new Surveys(runtimeOver({})).walk(
    () => items,
    (item) => (clock.ms = met.push(item)),
  );
  expect(met).toEqual(Array.from({ length: 29 }, (_, index) => index));
});

test("a large network's answers are shared, renewed behind the asker, and forgotten with age or a change", async () => {
  const clock = stopTheClock();
  const ues = new Set([1]);
  const runtime = runtimeOver({ ues });
  const surveys = new Surveys(runtime, 1);
  let runs = 0;
  const ask = () => surveys.share('question', async () => ++runs);
  expect([await ask(), await ask()]).toEqual([1, 2]);
  ues.add(2);
  expect([...(await Promise.all([ask(), ask()])), await ask()]).toEqual([3, 3, 3]);
  runtime.emit('commit', { reconfigured: false });
  expect(await ask()).toBe(3);
  await expect.poll(ask).toBe(4);
  runtime.emit('commit', { reconfigured: true });
  expect(await ask()).toBe(5);
  clock.ms += 10_000;
  expect(await ask()).toBe(6);
});

test("following the cells' changes gives the same as listing them", async () => {
  const small = smallNetwork({});
  const { network } = small;
  const context = { runtime: runtimeOver(network), silentAfterMs: 1_000 };
  let [known, cursor] = [[], undefined];
  const follow = async () => {
    const { nextCursor, complete, cells } = await listCellChanges(context, cursor);
    known = complete ? cells : known.map((cell) => cells.find(({ id }) => id === cell.id) ?? cell);
    cursor = nextCursor;
    expect(known).toEqual(await listCells(context));
    return complete ? 'all' : cells.map(({ id }) => id);
  };
  const add = (id: string, more = {}) => putCell(network, { ...network.cells.get('c1').config, id, ...more });

  expect([await follow(), await follow()]).toEqual(['all', []]);
  small.attach(1);
  expect(await follow()).toEqual(['c1']);
  small.report(30);
  expect(await follow()).toEqual(['c1']);
  context.runtime.now = () => network.now + 2_000;
  expect(await follow()).toEqual(['c1']);
  add('new');
  expect(await follow()).toBe('all');
  add('new', { area: 'North' });
  expect(await follow()).toEqual(['new']);
  removeCell(network, network.cells.get('new'));
  add('other');
  expect(await follow()).toBe('all');
  network.controls = { ...network.controls, observeAll: true };
  expect(await follow()).toContain('c1');
});
