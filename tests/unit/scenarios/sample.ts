import { CELL, imsi, LEVELS, QCIS } from '../engine/fixture';

/** At 80%, both of UE 1's dedicated bearers are shed, the worse first; its default bearer is left with two flows. */
export function sampleScenario(reportExpects?: object, topLevel: object = {}) {
  const request = (flow: string, qci: number, level: number) => ({
    op: 'request',
    flow,
    session: 's1',
    qci,
    arp: { level },
    dlKbps: 100,
  });
  return {
    title: 'Evening in Gràcia',
    policy: { qci: QCIS, levels: LEVELS },
    cells: [CELL],
    commands: [
      { op: 'attach', session: 's1', ue: imsi(1), cell: 'c1', qci: 9, arp: { level: 9 } },
      request('mail', 9, 9),
      request('chat', 9, 9),
      request('film', 8, 12),
      request('backup', 8, 14),
      { op: 'report', cell: 'c1', dlPct: 80, expect: reportExpects },
      request('again', 8, 12),
      { op: 'release', flow: 'film' },
    ],
    ...topLevel,
  };
}
