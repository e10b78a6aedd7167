import { describe, expect, test } from 'vitest';
import {
  activatePolicy,
  cellSchema,
  cellsUnder,
  putCell,
  Rulebook,
  viewAllBearers,
  type PolicyInput,
} from '@/server/engine';
import { Comparison } from '@/server/services/policies/preview';
import { findRelief } from '@/server/services/policies/relief';
import { takeSnapshot } from '@/server/services/policies/snapshot';
import { LEVELS, policyWith, QCIS, smallNetwork } from '../engine/fixture';

const [ONE, TWO] = LEVELS;

/** In the fixture's cell, 100 kbit/s is 1%. */
function cellWith(policy: Partial<PolicyInput>, ...sessions: [arp: number, dlKbps: number, more?: object][]) {
  const small = smallNetwork(policy);
  sessions.forEach(([level, dlKbps, more], index) => small.attach(index + 1, { arp: { level }, dlKbps, ...more }));
  const snapshot = () => takeSnapshot(small.network, 'default');
  return {
    ...small,
    async preview(draft: Partial<PolicyInput>) {
      const comparison = new Comparison(snapshot().active, policyWith({ ...policy, ...draft }));
      for (const ue of small.network.ues.values()) comparison.addUe(ue);
      for (const cell of cellsUnder(small.network, 'default')) comparison.addCell(cell, true);
      return comparison.preview;
    },
    relief: (arpFloor = 4) => findRelief(snapshot(), 'c1', arpFloor),
  };
}

describe('a preview', () => {
  test('counts only what shedding could take, by service and subscriber', async () => {
    const { preview, request } = cellWith(
      { protectedApns: ['sos'] },
      [12, 200],
      [12, 100],
      [11, 400],
      [12, 0],
      [12, 900, { apn: 'sos' }],
      [12, 900, { arp: { level: 12, vulnerable: false } }],
    );
    request(1, 'film', { qci: 8, arp: { level: 12 }, dlKbps: 300 });
    // UE 2's default bearer cannot go while it has a call.
    request(2, 'call', { qci: 1, arp: { level: 6 } });

    const { active, draft } = await preview({ levels: [{ ...ONE, arpThreshold: 11, throttleKbps: 150 }] });
    expect(active.levels[0]).toEqual({
      level: 1,
      dropped: { bearers: 2, subscribers: 1 },
      throttled: { bearers: 0, subscribers: 0 },
      subscribers: 1,
      services: [
        { service: 'Video', bearers: 1, subscribers: 1 },
        { service: 'Web', bearers: 1, subscribers: 1 },
      ],
      // 5% freed leaves the load at 75%, which is not yet below the exit.
      cellsCleared: 0,
    });
    expect(active.levels[1]).toMatchObject({ dropped: { bearers: 3, subscribers: 2 }, cellsCleared: 1 });
    expect(draft?.levels).toMatchObject([{ throttled: { bearers: 3, subscribers: 2 }, cellsCleared: 0 }]);
  });

  test('touches nothing, and foretells what the next report does', async () => {
    const { network, preview, report } = cellWith({ maxDropsPerReport: 1 }, [11, 400], [11, 400], [11, 400]);
    report(82);
    const before = viewAllBearers(network);
    const levels = [{ ...ONE, arpThreshold: 11 }, TWO];
    expect((await preview({ levels })).worstCells).toEqual([
      {
        cell: 'c1',
        loadPct: 82,
        active: { level: 1, loadPct: 82, drops: 0, throttles: 0 },
        draft: { level: 0, loadPct: 74, drops: 2, throttles: 0 },
      },
    ]);
    expect(viewAllBearers(network)).toEqual(before);

    activatePolicy(network, new Rulebook({ name: 'default', version: 2 }, policyWith({ levels })));
    expect(report(82).dropped).toHaveLength(2);
  });

  test('includes a cell that only the draft would find congested', async () => {
    const { preview, report } = cellWith({}, [12, 900]);
    report(72);
    const { active, draft } = await preview({ levels: [{ ...ONE, enterPct: 70, exitPct: 65 }] });
    expect([active.congested.drops, draft?.congested.drops]).toEqual([0, 1]);
  });

  test('says when a draft would strand bearers', async () => {
    const { draft, stranded } = await cellWith({}, [9, 1], [9, 1]).preview({
      qci: QCIS.filter(({ qci }) => qci !== 9),
    });
    expect([draft, stranded]).toEqual([null, 'This table would take QCI 9 from 2 live bearers.']);
  });
});

describe('relief', () => {
  test('lowers the ARP threshold no further than it must, and higher levels with it', async () => {
    const { relief, report, network } = cellWith({}, [11, 300], [9, 600], [8, 3_000]);
    report(82);
    const { levels, outcome, exposed } = (await relief())!.proposal!;
    expect(levels.map((row) => row.arpThreshold)).toEqual([9, 9]);
    expect([outcome, exposed]).toEqual([{ level: 0, loadPct: 73, drops: 2, throttles: 0 }, 2]);

    activatePolicy(network, new Rulebook({ name: 'default', version: 2 }, policyWith({ levels })));
    expect(await relief()).toBeNull();
    expect(report(82).unrelieved).toBeUndefined();
  });

  test('takes the way that exposes fewest bearers', async () => {
    const levels = [{ ...ONE, qciPriorityThreshold: 9 }];
    const { relief, report } = cellWith({ levels }, [11, 400], [11, 400], [12, 800, { qci: 8 }]);
    report(82);
    expect((await relief())?.proposal?.levels).toMatchObject([{ arpThreshold: 12, qciPriorityThreshold: 8 }]);
  });

  test('drops only where throttling cannot do it', async () => {
    const levels = [{ ...ONE, throttleKbps: 800 }];
    for (const [otherKbps, expected] of [
      [1_600, [11, 800]],
      [100, [12, undefined]],
    ] as const) {
      const { relief, report } = cellWith({ levels }, [12, 800], [11, otherKbps]);
      report(82);
      const [row] = (await relief())!.proposal!.levels;
      expect([row.arpThreshold, row.throttleKbps]).toEqual(expected);
    }
  });

  test('fences off voice when it takes in GBR bearers, even with no call live', async () => {
    const { relief, report, request } = cellWith({ levels: [ONE] }, [5, 0]);
    request(1, 'video', { qci: 2, arp: { level: 12 }, dlKbps: 800 });
    report(82);
    expect((await relief())?.proposal?.levels).toMatchObject([
      { resourceTypes: ['NON_GBR', 'GBR'], qciPriorityThreshold: 4 },
    ]);
  });

  test('proposes nothing where only vital bearers, or those above the floor, would do', async () => {
    const { relief, report, request } = cellWith({}, [3, 3_000], [8, 800]);
    request(1, 'call', { qci: 1, arp: { level: 14 }, dlKbps: 900 });
    report(82);
    expect(await relief(9)).toMatchObject({ stuckAtLevel: 1, proposal: null });
    expect((await relief(8))?.proposal?.outcome.level).toBe(0);
  });

  test('says when it can only ease the cell', async () => {
    const { relief, report } = cellWith({}, [9, 800]);
    report(92);
    expect(await relief()).toMatchObject({ stuckAtLevel: 2, proposal: { outcome: { level: 1, loadPct: 84 } } });
  });
});

describe('where relief cannot be estimated', () => {
  const levels = [{ ...ONE, triggers: { thresholds: [{ metric: 'cpuPct' as const, enter: 90, exit: 85 }] } }];
  const hot = { op: 'report', cell: 'c1', metrics: { cpuPct: 95 } } as const;

  test("a draft's trigger is tried on the last metrics, for one report", async () => {
    const { preview, send } = cellWith({ maxBlindDropsPerReport: 2 }, [12, 100], [12, 100], [12, 100]);
    send({ op: 'report', cell: 'c1', dlPct: 40 });
    expect(await preview({ levels })).toMatchObject({ congestedCells: 0, warnings: [{ rule: 'METRIC_NOT_REPORTED' }] });
    send({ ...hot, dlPct: 40 });
    expect(await preview({ levels })).toMatchObject({
      worstCells: [{ active: { drops: 0, level: 0 }, draft: { drops: 2, level: 0, blindLevel: 1 } }],
      warnings: [],
    });
  });

  test('relief is proposed only for the load, and says that the metrics remain', async () => {
    const { relief, send } = cellWith({ levels }, [11, 800]);
    expect(send({ ...hot, dlPct: 40 }).unrelieved).toBe('NO_CANDIDATES');
    expect(await relief()).toBeNull();
    send({ ...hot, dlPct: 82 });
    expect((await relief())?.proposal?.outcome).toMatchObject({ level: 0, loadPct: 74, blindLevel: 1 });
  });

  test('a cell of unknown capacity is never counted as cleared, and gets no proposal', async () => {
    const { network, preview, relief, report } = cellWith({}, [11, 800]);
    putCell(network, cellSchema.parse({ id: 'c1', mode: 'observe' }));
    expect(report(82).unrelieved).toBe('NO_CANDIDATES');
    expect(await relief()).toBeNull();
    expect(await preview({ levels: [{ ...ONE, arpThreshold: 11 }] })).toMatchObject({
      cells: 1,
      sizedCells: 0,
      draft: { levels: [{ dropped: { bearers: 1 }, cellsCleared: 0 }] },
      worstCells: [{ draft: { drops: 1, loadPct: 82, blindLevel: 1 } }],
    });
  });
});
