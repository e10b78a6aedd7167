import { apply, cellSchema, commandSchema, createNetwork, policySchema, viewAllBearers } from '@/server/engine';
import type { CellInput, CommandInput, PolicyInput } from '@/server/engine';

export const QCIS: PolicyInput['qci'] = [
  { qci: 1, resourceType: 'GBR', priority: 2, rlcMode: 'UM', service: 'Voice' },
  { qci: 2, resourceType: 'GBR', priority: 4, rlcMode: 'UM', service: 'Video call' },
  { qci: 8, resourceType: 'NON_GBR', priority: 8, service: 'Video' },
  { qci: 9, resourceType: 'NON_GBR', priority: 9, service: 'Web' },
  { qci: 65, resourceType: 'GBR', priority: 0.7, rlcMode: 'UM', service: 'Push-to-talk' },
];

export const LEVELS: PolicyInput['levels'] = [
  { level: 1, enterPct: 80, exitPct: 75, arpThreshold: 12, resourceTypes: ['NON_GBR'] },
  { level: 2, enterPct: 90, exitPct: 85, arpThreshold: 10, resourceTypes: ['NON_GBR'], qciPriorityThreshold: 6 },
];

/** 100 kbit/s is 1% of this cell. */
export const CELL: CellInput = { id: 'c1', dlKbps: 10_000, ulKbps: 10_000, gbrDlKbps: 1_000, gbrUlKbps: 1_000 };

export const imsi = (ue: number) => `00101${String(ue).padStart(10, '0')}`;
export const policyWith = (changes: Partial<PolicyInput> = {}) =>
  policySchema.parse({ qci: QCIS, levels: LEVELS, ...changes });

type Fields<Op> = Partial<Extract<CommandInput, { op: Op }>>;

/** Cell c1 is under the policy `default`, and c2 under `other`. UE n has the session `sn`. */
export function smallNetwork(policy: Partial<PolicyInput> = {}, other: Partial<PolicyInput> = {}) {
  const network = createNetwork(
    Object.entries({ default: policyWith(policy), other: policyWith(other) }),
    [CELL, { ...CELL, id: 'c2', policy: 'other' }].map((cell) => cellSchema.parse(cell)),
  );
  const send = (command: CommandInput) => apply(network, commandSchema.parse(command));
  return {
    network,
    send,
    attach: (ue: number, fields: Fields<'attach'> = {}) =>
      send({ op: 'attach', session: `s${ue}`, ue: imsi(ue), cell: 'c1', qci: 9, arp: { level: 9 }, ...fields }),
    request: (ue: number, flow: string, fields: Fields<'request'> = {}) =>
      send({ op: 'request', flow, session: `s${ue}`, qci: 2, arp: { level: 11 }, dlKbps: 100, ...fields }),
    report: (dlPct: number, ulPct = 0) => send({ op: 'report', cell: 'c1', dlPct, ulPct }),
    bearerOf: (flow: string) => viewAllBearers(network).find((bearer) => bearer.flows.includes(flow)),
  };
}
