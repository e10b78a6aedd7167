import { PROTOCOLS } from '@/server/filters';
import { flowRulesSchema, type FlowRules, type FlowRulesInput } from './schemas/rules';

const { UDP, TCP } = PROTOCOLS;
const asks = (level: number, dlKbps: number, ulKbps: number, flags = {}): Asked => ({
  arp: { level, ...flags },
  dlKbps,
  ulKbps,
});
type Asked = Omit<FlowRulesInput['policies'][number]['parameters']['lte'], 'qci'>;

/** The same of every kind of access, each in its own words. */
function everywhere(
  qci: number,
  category: 'VOICE' | 'VIDEO' | 'BEST_EFFORT' | 'BACKGROUND',
  asked: Asked,
): FlowRulesInput['policies'][number]['parameters'] {
  return { '5g': { qci, ...asked }, lte: { qci, ...asked }, wifi: { category, ...asked } };
}

const CRITICAL = { canPreempt: true, vulnerable: false };

/** What a new installation starts with. Its addresses are those kept for documentation (RFC 5737). */
export const SHIPPED_FLOW_RULES: FlowRules = flowRulesSchema.parse({
  policies: [
    { name: 'Internet', parameters: everywhere(9, 'BACKGROUND', asks(11, 500, 100)) },
    { name: 'Voice', parameters: everywhere(1, 'VOICE', asks(6, 64, 64)), preAuthorised: true },
    { name: 'Video call', parameters: everywhere(2, 'VIDEO', asks(8, 1_500, 1_500)), tokens: 'PLAIN' },
    { name: 'Streaming', parameters: everywhere(8, 'BEST_EFFORT', asks(12, 3_000, 100)) },
    {
      name: 'Cloud gaming',
      parameters: {
        '5g': { qci: 89, ...asks(9, 8_000, 500) },
        lte: { qci: 3, ...asks(9, 3_000, 300) },
        wifi: { category: 'VIDEO', ...asks(9, 8_000, 500) },
      },
      preAuthorised: true,
      gateways: [{ access: '5g', gateway: 'edge' }],
    },
    {
      name: 'Telemetry',
      parameters: everywhere(8, 'BEST_EFFORT', asks(10, 16, 64)),
      tokens: 'REFLECTIVE',
    },
    {
      name: 'Push-to-talk',
      parameters: { '5g': { qci: 65, ...asks(2, 64, 64, CRITICAL) }, lte: { qci: 65, ...asks(2, 64, 64, CRITICAL) } },
      ownBearer: true,
      separateKeys: true,
      fallback: ['NEIGHBOUR'],
    },
  ],
  maps: [
    {
      dataNetwork: '*',
      gateway: 'central',
      umbrella: { policy: 'Internet', maxDlKbps: 50_000, maxUlKbps: 10_000 },
      entries: [
        { qfi: 1, descriptor: { protocol: UDP, remoteAddress: '192.0.2.0/26' }, policy: 'Voice' },
        {
          qfi: 2,
          descriptor: { protocol: UDP, remotePort: { from: 3_478, to: 3_481 } },
          policy: 'Video call',
        },
        { qfi: 3, descriptor: { protocol: UDP, remoteAddress: '203.0.113.0/24' }, policy: 'Cloud gaming' },
        {
          qfi: 4,
          descriptor: { protocol: TCP, remoteAddress: '198.51.100.0/24', remotePort: 443 },
          policy: 'Streaming',
        },
        { qfi: 5, descriptor: { protocol: UDP, remotePort: 5_684 }, policy: 'Telemetry' },
        { qfi: 6, policy: 'Push-to-talk' },
      ],
    },
  ],
  profiles: [
    {
      name: 'Standard',
      policies: ['Voice', 'Video call', 'Streaming', 'Cloud gaming', 'Telemetry', 'Internet'],
      bestArpLevel: 6,
      maxDlKbps: 50_000,
      maxUlKbps: 10_000,
    },
    {
      name: 'Basic',
      policies: ['Voice', 'Streaming', 'Internet'],
      bestArpLevel: 9,
      maxDlKbps: 5_000,
      maxUlKbps: 1_000,
    },
    {
      name: 'Public safety',
      bestArpLevel: 1,
      mayPreempt: true,
      mayBeProtected: true,
      maxDlKbps: 50_000,
      maxUlKbps: 10_000,
    },
  ],
  settings: { defaultProfile: 'Standard' },
} satisfies FlowRulesInput);
