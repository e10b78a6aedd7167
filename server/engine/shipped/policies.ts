import { NR_POLICY_NAME } from '../schemas/cell';
import { DEFAULT_POLICY_NAME, policySchema, type Policy, type PolicyInput } from '../schemas/policy';
import { STANDARD_QCIS } from './lte-qci';
import { STANDARD_5QIS } from './nr-5qi';

type Criteria = Omit<PolicyInput['levels'][number], 'resourceTypes'>;

/** No level reaches QCI priority 2 or better: voice, IMS signalling and push-to-talk are never shed. */
function startingLevels(priorityScale: number): PolicyInput['levels'] {
  const row = (level: number, enterPct: number, exitPct: number, arpThreshold: number, priority: number): Criteria => ({
    level,
    enterPct,
    exitPct,
    arpThreshold,
    qciPriorityThreshold: priority * priorityScale,
  });
  return [
    { ...row(1, 80, 75, 12, 8), resourceTypes: ['NON_GBR'], throttleKbps: 256 },
    { ...row(2, 88, 83, 10, 6), resourceTypes: ['NON_GBR'] },
    { ...row(3, 94, 90, 7, 4), resourceTypes: ['GBR', 'NON_GBR'] },
    { ...row(4, 98, 95, 4, 3), resourceTypes: ['GBR', 'NON_GBR'] },
  ];
}

const FOR_EMERGENCIES = { selfPreemption: true, protectedApns: ['sos', 'emergency'] };

export const LTE_POLICY: Policy = policySchema.parse({
  qci: STANDARD_QCIS,
  levels: startingLevels(1),
  ...FOR_EMERGENCIES,
});
export const NR_POLICY: Policy = policySchema.parse({
  qci: STANDARD_5QIS,
  levels: startingLevels(10),
  ...FOR_EMERGENCIES,
});

/** What a new installation starts with. */
export const SHIPPED_POLICIES: ReadonlyMap<string, Policy> = new Map([
  [DEFAULT_POLICY_NAME, LTE_POLICY],
  [NR_POLICY_NAME, NR_POLICY],
]);
