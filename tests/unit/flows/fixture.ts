import { cellListSchema, createNetwork, SHIPPED_POLICIES, viewAllBearers } from '@/server/engine';
import {
  anyCommandSchema,
  applyCommand,
  flowRulesSchema,
  SHIPPED_FLOW_RULES,
  UserPlane,
  type FlowRules,
} from '@/server/flows';
import { repeatableCrypto } from '@/server/crypto/flow-tokens';

export const imsi = (n: number) => `00101${String(n).padStart(10, '0')}`;
export const START = Date.UTC(2026, 0, 31);

const cell = (id: string, gbrKbps: number, more: object) => ({
  ...{ id, dlKbps: 100_000, ulKbps: 100_000, gbrDlKbps: gbrKbps, gbrUlKbps: gbrKbps },
  ...more,
});
/** The small ones hold one shipped video call, of 1,500 kbit/s, and the tiny one none. */
export const CELLS = cellListSchema.parse([
  cell('nr', 20_000, { policy: '5g', area: 'Port' }),
  cell('small', 2_000, { policy: '5g' }),
  cell('small-2', 2_000, { policy: '5g' }),
  cell('lte', 20_000, {}),
  cell('tiny-lte', 100, {}),
  cell('wifi', 20_000, { access: 'wifi' }),
]);

export function edited(edit: (rules: FlowRules) => unknown) {
  const rules = structuredClone(SHIPPED_FLOW_RULES);
  edit(rules);
  return flowRulesSchema.parse(rules);
}
export const policyIn = (rules: FlowRules, name: string) => rules.policies.find((policy) => policy.name === name)!;

export function world(rules = SHIPPED_FLOW_RULES) {
  const network = createNetwork(SHIPPED_POLICIES, CELLS);
  network.now = START;
  const plane = new UserPlane(network, repeatableCrypto(), rules);
  const run = (command: object) => applyCommand(plane, anyCommandSchema.parse(command));
  return {
    network,
    plane,
    run,
    connect: (n = 1, more = {}) =>
      run({
        op: 'connect',
        session: `s${n}`,
        ue: imsi(n),
        cell: 'nr',
        dataNetwork: 'internet',
        ip: '10.45.0.2',
        ...more,
      }),
    ask: (flow: string, policy: string, more = {}) =>
      run({ op: 'requestPolicy', session: 's1', flow, policy, ...more }),
    packet: (more: object) => run({ op: 'packet', session: 's1', direction: 'uplink', ...more }),
    move: (cell: string, n = 1) => run({ op: 'handover', ue: imsi(n), cell }),
    wait: (seconds: number) => run({ op: 'tick', at: new Date(network.now + seconds * 1_000).toISOString() }),
    bearerOf: (flow: string) => viewAllBearers(network).find(({ flows }) => flows.includes(flow)),
  };
}

export const up = (destination: string, destinationPort: number, protocol = 17) => ({
  direction: 'uplink',
  header: { source: '10.45.0.2', sourcePort: 40_000, destination, destinationPort, protocol },
});
export const down = (source: string, sourcePort: number, protocol = 17) => ({
  direction: 'downlink',
  header: { source, sourcePort, destination: '10.45.0.2', destinationPort: 40_000, protocol },
});
