import fc from 'fast-check';
import { Hono } from 'hono';
import { expect, test } from 'vitest';
import { limitIntake } from '@/server/api/http/intake';
import { commandSchema, Network } from '@/server/engine';
import { SteadyClock } from '@/server/runtime/clock';
import { JobQueue, type CommandsJob } from '@/server/runtime/jobs';

const ignore = () => undefined;
const imsi = (n: number) => `00101${String(n).padStart(10, '0')}`;
const attach = (n: number, level: number) =>
  ({ op: 'attach', session: `s${n}`, ue: imsi(n), cell: 'a', qci: 9, arp: { level } }) as const;
const request = (n: number, level: number) => ({
  op: 'request',
  flow: `f${n}`,
  session: `s${n}`,
  qci: 1,
  arp: { level },
});
const job = (command: object, count = 1): CommandsJob => ({
  commands: Array(count).fill(commandSchema.parse(command)),
  resolve: ignore,
  reject: ignore,
});
const change = () => ({ change: () => Promise.resolve(ignore), resolve: ignore, reject: ignore });

function queueOf(jobs: Parameters<JobQueue['push']>[0][]) {
  const network = new Network();
  const queue = new JobQueue(() => network);
  for (const each of jobs) queue.push(each);
  return queue;
}

test('in a backlog the oldest and the best ARP go first, and an emergency passes even a change', () => {
  const [oldest, ordinary, better] = [job(attach(1, 15), 9_000), job(attach(2, 12), 9_000), job(attach(3, 8), 9_000)];
  const [itsSession, edit, afterEdit, emergency] = [
    job(attach(4, 14)),
    change(),
    job(attach(5, 4)),
    job(request(4, 1)),
  ];
  const queue = queueOf([oldest, ordinary, better, itsSession, edit, afterEdit, emergency]);
  const batches = [queue.takeNext(), queue.takeNext(), queue.takeNext(), queue.takeNext()];
  expect(batches).toEqual([[oldest, better, itsSession, emergency], [ordinary], edit, [afterEdit]]);
});

test("one UE's commands keep their order, whether they name it, its session or its flow", () => {
  const step = fc.record({ ue: fc.nat(5), op: fc.nat(3), level: fc.integer({ min: 1, max: 15 }) });
  const property = fc.property(fc.array(step, { minLength: 20, maxLength: 40 }), (steps) => {
    const opening = [0, 1, 2, 3, 4, 5].flatMap((ue) => [0, 1].map((op) => ({ ue, op, level: 15 })));
    const sent = [...opening, ...steps].map(({ ue, op, level }) => {
      const handover = { op: 'handover', ue: imsi(ue), cell: 'a' };
      return {
        ue,
        job: job([attach(ue, level), request(ue, level), handover, { op: 'release', flow: `f${ue}` }][op]!, 400),
      };
    });
    const batch = queueOf(sent.map((each) => each.job)).takeNext() as CommandsJob[];
    for (const ue of [0, 1, 2, 3, 4, 5]) {
      const taken = sent.filter((each) => each.ue === ue).map((each) => batch.includes(each.job));
      expect(taken).toEqual(taken.toSorted().reverse());
    }
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

test('a flood at one level leaves room for each better one, and changes are bounded too', () => {
  const queue = queueOf([job(attach(1, 15), 100_000)]);
  expect(() => queue.push(job(attach(2, 15)))).toThrow('more commands waiting');
  expect(() => queue.push(job(attach(2, 1), 5_000))).toThrow('more commands waiting');
  expect(() => {
    for (let n = 0; n < 1_000; n++) queue.push(job(attach(2, 2), 100));
  }).toThrow('more commands waiting');
  queue.push(job(request(3, 1)));
  expect(queue.depth).toBe(126_001);
  expect(() => queueOf(Array.from({ length: 1_001 }, change))).toThrow('more changes waiting');
});

test('bodies over the budget are refused while small ones get in, and an answer gives its room back', async () => {
  let answer = ignore as (value?: unknown) => void;
  const held = new Promise((resolve) => (answer = resolve));
  const app = new Hono()
    .onError((error, c) => c.text(error.message, 503))
    .use(limitIntake(ignore, { small: 10_000, large: 250_000 }))
    .post('/', async (c) => (await c.req.text(), await held, c.text('done')));
  const post = async (bytes: number, headers: Record<string, string> = { 'Content-Length': String(bytes) }) =>
    (await app.request('/', { method: 'POST', body: 'x'.repeat(bytes), headers })).status;

  const taken = [post(100_000), post(100_000), post(10)];
  expect([await post(100_000), await post(100_000, { 'Transfer-Encoding': 'chunked' })]).toEqual([503, 503]);
  answer();
  expect([...(await Promise.all(taken)), await post(250_000)]).toEqual([200, 200, 200, 200]);
});

test('after a step back, time goes on at half pace until the machine has caught up', () => {
  let [elapsed, offset] = [0, 100_000];
  const clock = new SteadyClock(
    () => elapsed + offset,
    () => elapsed,
  );
  const at = (ms: number) => ((elapsed = ms), clock.now(0));
  expect([at(0), at(1_000)]).toEqual([100_000, 101_000]);
  offset -= 10_000;
  expect([at(1_000), at(3_000), at(21_000), at(22_000)]).toEqual([101_000, 102_000, 111_000, 112_000]);
  expect(clock.now(500_000)).toBe(500_000);
  expect(at(24_000)).toBe(501_000);
});
