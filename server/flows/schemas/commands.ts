import { z } from 'zod';
import { attachSchema, commandSchema, envelope, trafficCommandSchema } from '@/server/engine/schemas/command';
import { idSchema, imsiSchema, nameSchema, printableText } from '@/server/engine/schemas/primitives';
import {
  componentsSchema,
  directionSchema,
  filterSpecSchema,
  MAX_FILTERS_PER_TFT,
  type FilterSpec,
} from '@/server/filters/schemas/filter';
import { learningSettingsSchema } from '@/server/filters/schemas/learning';
import { packetSchema } from '@/server/filters/schemas/packet';
import { qfiSchema } from './policy';
import { dataNetworkSchema } from './rules';

const bearerSchema = z.union(
  [z.int().min(5).max(15), z.string().regex(/^\d{6,15}\/\d{1,2}$/)],
  'must be a bearer id from 5 to 15, or a bearer name such as 001010000000001/6',
);
/** One of the session's bearers, by itself or by a flow that rides it. */
const target = { bearer: bearerSchema.optional(), flow: idSchema.optional() };
export type Target = z.output<z.ZodObject<typeof target>>;

const namesOne = ({ bearer, flow }: Target): boolean => (bearer === undefined) !== (flow === undefined);
const NAME_ONE = { path: ['bearer'], error: 'is required, or else a flow, but not both' };
const inSession = { session: idSchema, ...envelope };
const heardSchema = z.array(nameSchema).max(32);

const connectSchema = z.strictObject({
  op: z.literal('connect'),
  ue: imsiSchema,
  cell: nameSchema,
  dataNetwork: dataNetworkSchema,
  /** Left out, the session is non-IP. */
  ip: attachSchema.shape.ip,
  gateway: nameSchema.optional(),
  policy: nameSchema.optional(),
  profile: nameSchema.optional(),
  hears: heardSchema.optional(),
  ...inSession,
});

const hearSchema = z.strictObject({ op: z.literal('hear'), ue: imsiSchema, cells: heardSchema, ...envelope });

const requestPolicySchema = z.strictObject({
  op: z.literal('requestPolicy'),
  flow: idSchema,
  policy: nameSchema,
  by: z.enum(['APPLICATION', 'UE']).default('APPLICATION'),
  /** Left out, the flow takes the packets that the QoS map gives to its policy. */
  descriptors: z.array(componentsSchema).max(MAX_FILTERS_PER_TFT).default([]),
  ...inSession,
});

const renewTokensSchema = z.strictObject({ op: z.literal('renewTokens'), flow: idSchema, ...envelope });

const writeFiltersSchema = z
  .strictObject({
    op: z.literal('writeFilters'),
    ...target,
    filters: z.array(filterSpecSchema).min(1).max(MAX_FILTERS_PER_TFT),
    /** The ids of written filters on that bearer that go in the same step. */
    replacing: z.array(z.int().min(0).max(15)).max(MAX_FILTERS_PER_TFT).default([]),
    ...inSession,
  })
  .refine(namesOne, NAME_ONE);

const removeFiltersSchema = z
  .strictObject({
    op: z.literal('removeFilters'),
    ...target,
    ids: z.array(z.int().min(0).max(15)).min(1).max(MAX_FILTERS_PER_TFT).optional(),
    ...inSession,
  })
  .refine(namesOne, NAME_ONE);

const learnSchema = z
  .strictObject({
    op: z.literal('learn'),
    ...target,
    on: z.boolean().default(true),
    settings: learningSettingsSchema.prefault({}),
    ...inSession,
  })
  .refine(namesOne, NAME_ONE);

const reportFiltersSchema = z
  .strictObject({
    op: z.literal('reportFilters'),
    ...target,
    filters: z.array(componentsSchema).min(1).max(MAX_FILTERS_PER_TFT),
    ...inSession,
  })
  .refine(namesOne, NAME_ONE);

/** A packet as the user plane meets it. */
export const sightingSchema = z.strictObject({
  direction: directionSchema,
  /** A non-IP packet has none. */
  header: packetSchema.optional(),
  qfi: qfiSchema.optional(),
  token: printableText(200).min(1).optional(),
});
export type Sighting = z.output<typeof sightingSchema>;

const packetCommandSchema = z
  .strictObject({
    op: z.literal('packet'),
    ...sightingSchema.shape,
    /** In place of `token`: the one that this flow was last issued for this direction. */
    tokenOf: idSchema.optional(),
    ...target,
    ...inSession,
  })
  .refine(({ token, tokenOf }) => token === undefined || tokenOf === undefined, {
    path: ['tokenOf'],
    error: 'must not be given beside a token',
  })
  .refine(({ bearer, flow }) => bearer === undefined || flow === undefined, {
    path: ['bearer'],
    error: 'must not be given beside a flow',
  })
  .refine(({ direction, bearer, flow }) => direction === 'uplink' || (bearer ?? flow) === undefined, {
    path: ['direction'],
    error: 'must be uplink where a bearer or flow is given, since only the UE chooses one',
  });

const rotateKeySchema = z.strictObject({
  op: z.literal('rotateKey'),
  revoke: z.boolean().default(false),
  ...envelope,
});

export const planeCommandSchema = z.discriminatedUnion('op', [
  connectSchema,
  hearSchema,
  requestPolicySchema,
  renewTokensSchema,
  writeFiltersSchema,
  removeFiltersSchema,
  learnSchema,
  reportFiltersSchema,
  packetCommandSchema,
]);

/** What may be posted. */
export const postedCommandSchema = z.discriminatedUnion('op', [
  ...trafficCommandSchema.options,
  ...planeCommandSchema.options,
]);

/** What a scenario may hold. */
export const anyCommandSchema = z.discriminatedUnion('op', [
  ...commandSchema.options,
  ...planeCommandSchema.options,
  rotateKeySchema,
]);

/** All of a session's filters from Rx. Only the PCRF sends it. */
export interface MirrorRx {
  readonly op: 'mirrorRx';
  readonly session: string;
  readonly flows: readonly { readonly flow: string; readonly filters: readonly FilterSpec[] }[];
  readonly at?: undefined;
}

export type AnyCommand = z.output<typeof anyCommandSchema> | MirrorRx;
export type PlaneCommandOf<Op extends AnyCommand['op']> = Extract<AnyCommand, { op: Op }>;
