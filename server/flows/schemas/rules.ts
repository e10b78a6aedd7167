import { z } from 'zod';
import { arpLevelSchema, nameSchema, printableText, rateKbpsSchema } from '@/server/engine/schemas/primitives';
import { componentsSchema } from '@/server/filters/schemas/filter';
import { fallbackOrderSchema, flowPolicySchema, qfiSchema } from './policy';

export const ANY_DATA_NETWORK = '*';
export const dataNetworkSchema = printableText(100).trim().min(1);

const maximumRates = { maxDlKbps: rateKbpsSchema.min(1), maxUlKbps: rateKbpsSchema.min(1) };

export const mapEntrySchema = z
  .strictObject({ descriptor: componentsSchema.optional(), qfi: qfiSchema.optional(), policy: nameSchema })
  .refine(({ descriptor, qfi }) => descriptor !== undefined || qfi !== undefined, {
    path: ['descriptor'],
    error: 'is required where there is no QFI',
  });
export type MapEntry = z.output<typeof mapEntrySchema>;

export const qosMapSchema = z.strictObject({
  /** An APN, or "*" for those with no map of their own. */
  dataNetwork: dataNetworkSchema,
  gateway: nameSchema,
  /** Its policy is that of each data session's default bearer. Its rates bound all of one UE's together. */
  umbrella: z.strictObject({ policy: nameSchema, ...maximumRates }),
  /** The first that matches wins. */
  entries: z.array(mapEntrySchema).max(200).default([]),
});
export type QosMap = z.output<typeof qosMapSchema>;

export const profileSchema = z.strictObject({
  name: nameSchema,
  /** The longest prefix of all profiles wins. */
  imsiPrefixes: z
    .array(z.string().regex(/^\d{1,15}$/, 'must be the start of an IMSI: 1 to 15 digits'))
    .max(1_000)
    .default([]),
  /** Left out, any. */
  policies: z.array(nameSchema).max(200).optional(),
  bestArpLevel: arpLevelSchema,
  mayPreempt: z.boolean().default(false),
  mayBeProtected: z.boolean().default(false),
  /** For each flow, and for each data-network session as a whole. */
  ...maximumRates,
});
export type Profile = z.output<typeof profileSchema>;

const seconds = z.int().min(1).max(86_400);

const flowSettingsSchema = z.strictObject({
  defaultProfile: nameSchema,
  fallback: fallbackOrderSchema.default(['NEIGHBOUR', 'OTHER_ACCESS', 'BEST_EFFORT']),
  tokenLifetimeSeconds: seconds.default(3_600),
  /** How many unclassified packets it takes to detect a flow. */
  detectAfterPackets: z.int().min(1).max(1_000).default(3),
  /** How long packets may not ask again for a policy that was refused or taken away. */
  retryAfterSeconds: seconds.default(30),
  /** A flow that packets started ends after this long without one. */
  flowIdleSeconds: seconds.default(120),
});

const partsSchema = z.strictObject({
  policies: z.array(flowPolicySchema).min(1).max(200),
  maps: z.array(qosMapSchema).min(1).max(100),
  profiles: z.array(profileSchema).min(1).max(100),
  settings: flowSettingsSchema,
});

/** One document, since its parts name each other. */
export const flowRulesSchema = partsSchema.superRefine(checkReferences);
export type FlowRules = z.output<typeof partsSchema>;
export type FlowRulesInput = z.input<typeof partsSchema>;

function checkReferences({ policies, maps, profiles, settings }: FlowRules, context: z.RefinementCtx): void {
  const fault = (path: PropertyKey[], message: string): void => context.addIssue({ code: 'custom', path, message });
  const seen = new Set<string>();
  const once = (kind: string, value: string | number, path: PropertyKey[], scope = 0): void => {
    const key = `${scope} ${kind} ${value}`;
    if (seen.has(key)) fault(path, `repeats ${kind} "${value}"`);
    seen.add(key);
  };
  const known = (name: string, path: PropertyKey[]): void => {
    if (!policies.some((policy) => policy.name === name)) fault(path, `there is no policy named "${name}"`);
  };

  policies.forEach(({ name }, index) => once('policy', name, ['policies', index, 'name']));
  maps.forEach(({ dataNetwork, umbrella, entries }, index) => {
    once('data network', dataNetwork.toLowerCase(), ['maps', index, 'dataNetwork']);
    known(umbrella.policy, ['maps', index, 'umbrella', 'policy']);
    const policy = policies.find(({ name }) => name === umbrella.policy);
    if (policy?.ownBearer || policy?.separateKeys) {
      fault(
        ['maps', index, 'umbrella', 'policy'],
        'must not demand a bearer of its own, since default bearers are shared',
      );
    }
    if (policy && !policy.parameters.wifi) {
      fault(
        ['maps', index, 'umbrella', 'policy'],
        'must have Wi-Fi parameters, since a session goes wherever its UE does',
      );
    }
    entries.forEach(({ policy: name, qfi }, entry) => {
      known(name, ['maps', index, 'entries', entry, 'policy']);
      if (qfi !== undefined) once('QFI', qfi, ['maps', index, 'entries', entry, 'qfi'], index);
    });
  });
  profiles.forEach(({ name, imsiPrefixes, policies: allowed = [] }, index) => {
    once('profile', name, ['profiles', index, 'name']);
    imsiPrefixes.forEach((prefix, at) => once('prefix', prefix, ['profiles', index, 'imsiPrefixes', at]));
    allowed.forEach((policy, at) => known(policy, ['profiles', index, 'policies', at]));
  });
  if (!profiles.some(({ name }) => name === settings.defaultProfile)) {
    fault(['settings', 'defaultProfile'], `there is no profile named "${settings.defaultProfile}"`);
  }
}
