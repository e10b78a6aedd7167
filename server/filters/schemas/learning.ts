import { z } from 'zod';
import { type ComponentName, type Components, type Filter, MAX_FILTERS_PER_TFT } from './filter';

export const LEARNABLE_COMPONENTS = [
  'protocol',
  'remoteAddress',
  'remotePort',
  'localPort',
  'spi',
  'tos',
  'flowLabel',
] as const satisfies readonly ComponentName[];

export const learningSettingsSchema = z.strictObject({
  /** An SPI, a traffic class and a flow label are each chosen by the sender, so a reply's are seldom the same. */
  components: z
    .array(z.enum(LEARNABLE_COMPONENTS))
    .min(1)
    .max(LEARNABLE_COMPONENTS.length)
    .default(['protocol', 'remoteAddress', 'remotePort', 'localPort']),
  /** Written filters take slots too. */
  slots: z.int().min(1).max(MAX_FILTERS_PER_TFT).default(8),
  /** Allows the last resort: a merge that keeps nothing but the protocol. */
  protocolOnly: z.boolean().default(false),
  idleSeconds: z.int().min(1).max(86_400).default(300),
});

export type LearningSettings = Readonly<z.output<typeof learningSettingsSchema>>;
export const DEFAULT_LEARNING: LearningSettings = learningSettingsSchema.parse({});

/** What a merge may keep beside the protocol, narrowest first. */
export const MERGE_KINDS = {
  remoteAddressAndRemotePort: ['remoteAddress', 'remotePort'],
  remoteAddressAndLocalPort: ['remoteAddress', 'localPort'],
  remotePort: ['remotePort'],
  localPort: ['localPort'],
  protocol: [],
} as const satisfies Record<string, readonly ComponentName[]>;

export type MergeKind = keyof typeof MERGE_KINDS;

export type FullReason = 'nothingMerges' | 'needsProtocolOnly' | 'wouldTakeFromAnotherBearer' | 'noPrecedence';

export type LearningStep =
  /** The filter is on another bearer if it was written there: learning never overrides that. */
  | { readonly kind: 'covered'; readonly filter: Filter }
  /** `movedFrom` is the bearer that had learnt the same filter, and has now lost it. */
  | { readonly kind: 'added'; readonly filter: Filter; readonly movedFrom?: number }
  | {
      readonly kind: 'merged';
      /** What the packet called for. It is one of the parents, or else has the slot that they freed. */
      readonly wanted: Components;
      readonly filter: Filter;
      readonly kept: MergeKind;
      readonly parents: readonly [Components, Components];
      /** Further learnt filters that the wider one made needless. */
      readonly absorbed: readonly Components[];
      readonly movedFrom?: number;
    }
  | { readonly kind: 'full'; readonly wanted: Components; readonly reason: FullReason }
  /** It has none of the chosen components, or is a fragment without its ports. */
  | { readonly kind: 'ignored' };
