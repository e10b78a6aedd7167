import { describe, expect, test } from 'vitest';
import { LTE_POLICY, NR_POLICY, SHIPPED_POLICIES } from '@/server/engine';
import { smallNetwork } from './fixture';

test('a new installation has an LTE and a 5G policy', () => {
  expect(Object.fromEntries(SHIPPED_POLICIES)).toEqual({ default: LTE_POLICY, '5g': NR_POLICY });
  expect([LTE_POLICY.qci.length, NR_POLICY.qci.length]).toEqual([27, 32]);
});

test('each QCI has a 5QI with the same delay and loss, and ten times the priority', () => {
  for (const { qci, priority, delayBudgetMs, errorRate } of LTE_POLICY.qci) {
    const twin = NR_POLICY.qci.find((row) => row.qci === qci);
    expect(twin).toMatchObject({ priority: expect.closeTo(priority * 10), delayBudgetMs, errorRate });
  }
});

describe.each([
  { name: 'LTE', policy: LTE_POLICY, scale: 1 },
  { name: '5G', policy: NR_POLICY, scale: 10 },
])('the $name policy', ({ policy, scale }) => {
  test('has the four starting levels', () => {
    const rows = policy.levels.map((row) => [
      ...[row.level, row.enterPct, row.exitPct, row.arpThreshold],
      ...[row.resourceTypes.join(), row.qciPriorityThreshold],
    ]);
    expect(rows).toEqual([
      [1, 80, 75, 12, 'NON_GBR', 8 * scale],
      [2, 88, 83, 10, 'NON_GBR', 6 * scale],
      [3, 94, 90, 7, 'GBR,NON_GBR', 4 * scale],
      [4, 98, 95, 4, 'GBR,NON_GBR', 3 * scale],
    ]);
  });

  test.each([80, 88, 94, 98, 200])(
    'at a load of %i neither sheds nor bars QCI 5, 69, 65 or 1, even at ARP 15',
    (loadPct) => {
      const { attach, request, report } = smallNetwork(policy);
      const worst = { arp: { level: 15 }, dlKbps: 10 };
      const arrive = (ue: number) => [
        attach(ue, { ...worst, qci: 5 }),
        attach(ue + 1, { ...worst, qci: 69 }),
        attach(ue + 2, { ...worst, qci: 5 }),
        request(ue + 2, `talk${ue}`, { ...worst, qci: 65 }),
        request(ue + 2, `call${ue}`, { ...worst, qci: 1 }),
      ];
      arrive(10);
      const { bearer } = attach(1, { ...worst, dlKbps: 300 });

      const shed = loadPct < 88 ? { dropped: [], throttled: [{ bearer, toKbps: 256 }] } : { dropped: [{ bearer }] };
      expect(report(loadPct)).toMatchObject({ ...shed, unrelieved: 'NO_CANDIDATES' });
      expect(arrive(20).map(({ outcome }) => outcome)).toEqual(Array(5).fill('ok'));
      expect(attach(2, worst).reason).toBe('BARRED');
      for (const apn of ['sos', 'emergency']) expect(attach(2, { ...worst, session: apn, apn }).outcome).toBe('ok');
    },
  );
});
