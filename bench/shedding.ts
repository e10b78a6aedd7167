import { apply, cellSchema, createNetwork, LTE_POLICY, type Network } from '@/server/engine';
import { percentile, type Figure } from './figure';

const [CELLS, BEARERS, SHED] = [40, 5_000, 50];
const CAPACITY = { dlKbps: 2_000_000, ulKbps: 1_000_000, gbrDlKbps: 0, gbrUlKbps: 0 };
const POLICY = { ...LTE_POLICY, maxDropsPerReport: SHED };

/** The cells fill together, so that each one's bearers lie scattered in memory. All are open to shedding. */
function fullCells(): Network {
  const cells = Array.from({ length: CELLS }, (_, index) =>
    cellSchema.parse({ id: `cell-${index}`, policy: 'bench', ...CAPACITY }),
  );
  const network = createNetwork([['bench', POLICY]], cells);
  for (let serial = 0; serial < CELLS * BEARERS; serial += 1) {
    const [session, ue, cell] = [`session-${serial}`, String(1e14 + serial), `cell-${serial % CELLS}`];
    const arp = { level: 13 + (serial % 3), canPreempt: false, vulnerable: true };
    apply(network, { op: 'attach', session, ue, cell, qci: 9, arp, dlKbps: 200 + (serial % 397), ulKbps: 50 });
  }
  return network;
}

/** Each cell reports once, so none is in the processor's cache. No warm-up is discarded. */
export function benchShedding(): Figure[] {
  const network = fullCells();
  const delays = [...network.cells.keys()].map((cell) => {
    const startedMs = performance.now();
    const { dropped } = apply(network, { op: 'report', cell, dlPct: 99, ulPct: 20 });
    const ms = performance.now() - startedMs;
    if (dropped.length !== SHED) throw new Error(`The report shed ${dropped.length} bearers, not ${SHED}.`);
    return ms;
  });
  return [
    { name: 'A report that sheds 50 of 5,000, median', value: percentile(delays, 0.5), unit: 'ms', aim: 'under 5' },
    { name: `  slowest of ${CELLS}`, value: percentile(delays, 1), unit: 'ms' },
  ];
}
