import type { CommandInput } from '@/server/engine';

/** HEADROOM_BENCH_SCALE=0.1 gives a tenth of the bearers and of the history, in as many cells. */
export const SCALE = Number(process.env.HEADROOM_BENCH_SCALE ?? 1);
if (!(SCALE >= 0.001 && SCALE <= 10)) throw new Error('HEADROOM_BENCH_SCALE must be a number from 0.001 to 10.');

export const CELLS = 2_000;
export const BEARERS = Math.round(1_000_000 * SCALE);
export const DECISIONS = Math.round(10_000_000 * SCALE);
/** Two UEs in three have a dedicated bearer too, and a few more UEs make up for what is shed. */
export const UES = Math.round(BEARERS * 0.605);
/** The cells before this one are congested. */
const CONGESTED_CELLS = 40;

const CELLS_PER_AREA = 50;
const SERVICES = [
  { qci: 1, arp: { level: 8 }, dlKbps: 40, ulKbps: 40 },
  { qci: 2, arp: { level: 11 }, dlKbps: 600, ulKbps: 600 },
  { qci: 6, arp: { level: 10 }, dlKbps: 2_500, ulKbps: 50 },
  { qci: 7, arp: { level: 12 }, dlKbps: 800, ulKbps: 200 },
  { qci: 8, arp: { level: 12 }, dlKbps: 1_200, ulKbps: 50 },
  { qci: 3, arp: { level: 9 }, dlKbps: 200, ulKbps: 200 },
  { qci: 65, arp: { level: 5, canPreempt: true }, dlKbps: 60, ulKbps: 60 },
];

export const cellName = (index: number): string => `Site-${index % CELLS}`;
/** Scattered, as subscribers do not attach in the order of their numbers. */
export const imsiOf = (ue: number): string => `00101${String((ue * 7_654_321) % 1e10).padStart(10, '0')}`;
export const ipOf = (ue: number): string => `10.${(ue >> 16) & 255}.${(ue >> 8) & 255}.${ue & 255}`;

export function cellConfig(index: number): object {
  const capacity = { dlKbps: 500_000, ulKbps: 150_000, gbrDlKbps: 100_000, gbrUlKbps: 100_000 };
  return { id: cellName(index), area: `Area ${Math.floor(index / CELLS_PER_AREA) + 1}`, ...capacity };
}

function attachOf(ue: number, cell = cellName(ue)): CommandInput {
  const qos = { qci: 9, arp: { level: 9 + (Math.floor(ue / 7) % 6) }, dlKbps: 400, ulKbps: 50 };
  return { op: 'attach', session: `session-${ue}`, ue: imsiOf(ue), cell, apn: 'internet', ip: ipOf(ue), ...qos };
}

function requestOf(ue: number, flow = `flow-${ue}`): CommandInput {
  const service = SERVICES[ue % SERVICES.length] as (typeof SERVICES)[number];
  return { op: 'request', flow, session: `session-${ue}`, ...service };
}

export function arrivalOf(ue: number, cell?: string): CommandInput[] {
  return ue % 3 === 0 ? [attachOf(ue, cell)] : [attachOf(ue, cell), requestOf(ue)];
}

export function reportOf(index: number, turn: number): CommandInput {
  const dlPct = index % CELLS < CONGESTED_CELLS ? 82 + ((index + turn) % 9) : 20 + ((index * 37 + turn) % 50);
  return { op: 'report', cell: cellName(index), dlPct, ulPct: dlPct / 2 };
}

/** In every ten: two reports, two handovers, and a visitor who comes, asks for a service and goes again. */
export function everydayCommand(serial: number): CommandInput {
  const [round, step] = [Math.floor(serial / 10), serial % 10];
  const visitor = (ago: number): number => UES + Math.max(0, round - ago);
  if (step < 2) return reportOf(2 * round + step, round);
  if (step < 4) return { op: 'handover', ue: imsiOf((serial * 7_919) % UES), cell: cellName(serial * 31) };
  if (step === 4) return attachOf(visitor(0));
  if (step < 7) return requestOf(visitor(20 * (step - 4)), `flow-${round}-${step}`);
  if (step === 7) return { op: 'modify', flow: `flow-${Math.max(0, round - 20)}-5`, dlKbps: 100, ulKbps: 50 };
  if (step === 8) return { op: 'release', flow: `flow-${Math.max(0, round - 40)}-5` };
  return { op: 'detach', session: `session-${visitor(100)}` };
}
