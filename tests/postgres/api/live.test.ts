import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import type { Pulse } from '@/server/services/status';
import { attach, cell, detach, imsi, range, report, resetCells, useServer, voiceCall } from '../fixtures';

const server = useServer();
const post = (...commands: object[]) => server.call('POST', '/commands', commands);

test('the pulse names what has changed, and beats when nothing has', async () => {
  const pulses: Pulse[] = [];
  const subscription = server.trpc.pulse.subscribe(undefined, { onData: (pulse) => pulses.push(pulse) });
  onTestFinished(() => subscription.unsubscribe());
  const expectRevisions = (revisions: Partial<Pulse['revisions']>) =>
    expect.poll(() => pulses.at(-1)?.revisions).toMatchObject(revisions);

  await expectRevisions({ network: 0, decisions: 0, samples: 0, config: 0 });
  expect(pulses[0]).toMatchObject({ kind: 'real', runtime: { state: 'ready' }, demo: null });
  await server.call('PUT', '/cells', [cell('a')]);
  await expectRevisions({ network: 1, decisions: 0, samples: 0, config: 1 });
  await post(attach(1), report(10));
  await expectRevisions({ network: 2, decisions: 0, samples: 1, config: 1 });
  await post(report(90));
  await expectRevisions({ network: 3, decisions: 1, samples: 2, config: 1 });

  const { now } = pulses.at(-1)!;
  await expect.poll(() => pulses.at(-1)!.now).toBeGreaterThan(now);
});

test('a cell at 20% downlink and 95% uplink is congested by its uplink', async () => {
  await resetCells(server);
  await post(report(20, { cell: 'b', ulPct: 95 }));
  expect(await server.trpc.cells.get.query({ cell: 'b' })).toMatchObject({ level: 3, load: { dlPct: 20, ulPct: 95 } });
  expect(await server.trpc.history.levelChanges.query({ cell: 'b' })).toMatchObject([{ direction: 'UL', loadPct: 95 }]);
});

test('a form is told which field is at fault', async () => {
  await resetCells(server);
  const fault = (field: string) => ({ data: { httpStatus: 400, faults: [{ field }] } });
  await expect(server.trpc.cells.add.mutate(cell('a'))).rejects.toMatchObject(fault('id'));
  await expect(server.trpc.cells.add.mutate(cell('c', { ulKbps: 'x' }))).rejects.toMatchObject(fault('ulKbps'));
  await expect(server.trpc.cells.edit.mutate(cell('c'))).rejects.toMatchObject({ data: { httpStatus: 404 } });
});

describe('250 subscribers', () => {
  const ues = range(250).map((n) => n * 10);
  const search = (query: object) => server.trpc.subscribers.search.query(query);

  // UE 10n has 10.0.0.n. UEs 20 and 30 have a second session each, on IPv6, and 40 and 50 are in a call.
  beforeAll(async () => {
    await resetCells(server);
    await post(
      ...ues.map((n) => attach(n, { ip: `10.0.0.${n / 10}`, cell: n > 2_480 ? 'b' : 'a' })),
      attach(20, { session: 'ims20', qci: 5, ip: '2001:db8:1:2::/64' }),
      attach(30, { session: 'ims30', qci: 5, ip: '2001:DB8:1:3:0:0:0:7' }),
      voiceCall(40),
      voiceCall(50, { arp: { level: 2 }, sharingId: 'g' }),
    );
  });

  test.for([
    [{ text: '10.0.0.1' }, [10]],
    [{ text: ' 10.0.0.250 ' }, [2_500]],
    [{ text: '10.0.0.4/31' }, [40, 50]],
    [{ text: '10.0.1.' }, []],
    [{ text: '2001:db8:1:2::99' }, [20]],
    [{ text: '2001:0db8:0001:0002::/64' }, [20]],
    [{ text: '2001:db8:1:3::7' }, [30]],
    [{ text: '2001:db8:1:3::8' }, []],
    [{ text: '2001:db8:1::/48' }, [20, 30]],
    [{ text: '2001:db8:' }, [20, 30]],
    [{ text: imsi(1_230) }, [1_230]],
    [{ text: '001-01 00000 01230' }, [1_230]],
    [{ text: `${imsi(40)}/6` }, [40]],
    [{ text: '%' }, []],
    [{ cell: 'b' }, [2_490, 2_500]],
    [{ qci: 1 }, [40, 50]],
    [{ arp: 6 }, [40]],
    [{ qci: 9, arp: 6 }, []],
    [{ sharing: true }, [50]],
    [{ qci: 1, cell: 'b' }, []],
  ] as const)('are searched by %j', async ([query, expected]) => {
    const { total, items } = await search(query);
    expect(items.map(({ ue }) => ue)).toEqual(expected.map(imsi));
    expect(total).toBe(expected.length);
  });

  test('links hold no IMSI, and outlast the session', async () => {
    await post(attach(987_654_321));
    const [{ ueRef, ue }] = (await search({ text: '987654321' })).items;
    expect(ueRef).toMatch(/^[\w-]+$/);
    expect(ueRef + Buffer.from(ueRef, 'base64url').toString('latin1')).not.toContain('987654321');
    expect(await server.trpc.subscribers.get.query({ ueRef })).toMatchObject({ ue, attachment: { cell: 'a' } });
    await post(detach(987_654_321));
    expect(await server.trpc.subscribers.get.query({ ueRef })).toMatchObject({ ue, ueRef, attachment: null });
    await expect(server.trpc.subscribers.get.query({ ueRef: ue })).rejects.toMatchObject({ data: { httpStatus: 404 } });
  });

  test('paging while they change loses and repeats nobody who stayed', async () => {
    const seen: number[] = [];
    const left = new Set<number>();
    for (let after: string | null | undefined; after !== null;) {
      const { items, next } = await search({ after, limit: 40 });
      seen.push(...items.map(({ ue }) => Number(ue.slice(5))));
      after = next;
      // On both sides of the cursor, and at it, some go and some come.
      const last = seen.at(-1)!;
      const leaving = [last - 20, last, last + 10];
      await post(...leaving.map(detach), attach(last - 5), attach(last + 15), attach(last + 16));
      for (const n of leaving) left.add(n);
    }
    expect(new Set(seen).size).toBe(seen.length);
    const stayed = ues.filter((n) => !left.has(n));
    expect(stayed.length).toBeGreaterThan(200);
    expect(seen.filter((n) => stayed.includes(n))).toEqual(stayed);
  });
});
