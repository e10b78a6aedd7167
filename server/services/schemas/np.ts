import { z } from 'zod';
import { printableText, rateKbpsSchema } from '@/server/engine/schemas/primitives';
import { hostNameSchema } from './signalling';

const batchSizeSchema = z.int().min(1).max(5_000);
const lanesSchema = z.int().min(1).max(64);

/** Np has no way to ask a PCRF what it can take, so this says it. Another Headroom needs no entry. */
export const npPeerSchema = z.strictObject({
  originHost: hostNameSchema,
  aggregation: z.boolean().default(true),
  /** Left out, our own limit holds. */
  maxReports: batchSizeSchema.optional(),
  /** A UE's lane is its IMSI modulo this, and no message mixes lanes. */
  lanes: lanesSchema.default(1),
});
export type NpPeer = z.output<typeof npPeerSchema>;

export const npSettingsSchema = z.strictObject({
  // As the RCAF.
  reporting: z.boolean().default(false),
  /** A PCRF acts on what it is told, so an observing cell tells it nothing unless this is set. */
  reportObservingCells: z.boolean().default(false),
  /** Where a first report goes. Null: our own realm. */
  destinationRealm: hostNameSchema.nullable().default(null),
  maxDelayMs: z.int().min(0).max(60_000).default(200),
  flushEachCell: z.boolean().default(false),
  /** A level that still stands is reported again this often, so that the PCRF does not let it lapse. */
  refreshSeconds: z.int().min(1).max(86_400).default(300),
  peers: z
    .array(npPeerSchema)
    .max(256)
    .refine(
      (peers) => new Set(peers.map(({ originHost }) => originHost.toLowerCase())).size === peers.length,
      'must list each PCRF once',
    )
    .default([]),

  // At both ends.
  aggregation: z.boolean().default(true),
  /** The most reports in one message. */
  maxReports: batchSizeSchema.default(1_000),
  /** Every report names an APN. This stands in for a session that has none. */
  defaultApn: printableText(100).trim().min(1).default('internet'),

  // As the PCRF.
  lanes: lanesSchema.default(1),
  /** For a level whose row has no rate of its own. */
  throttleKbps: rateKbpsSchema.min(1).default(256),
  /** The opt-in to dropping, with no load to say when enough has gone. */
  dropping: z.boolean().default(false),
  /** For one message, however many UEs it names. */
  maxDropsPerReport: z.int().min(1).max(10_000).default(10),
  /** A level that is not reported again ends after this long. */
  levelLastsSeconds: z.int().min(1).max(604_800).default(900),
});
export type NpSettings = z.output<typeof npSettingsSchema>;

/** Since this process started. */
export interface NpCounts {
  /** Reports in the messages sent, those sent again included. */
  reportsCarried: number;
  nrrsSent: number;
  arrsSent: number;
  /** Reports waiting to be sent just now. */
  queued: number;
  /** Reports that were refused for good, or given up on. */
  failed: number;
  retried: number;
}

export interface NpPcrfStats extends NpCounts {
  readonly host: string;
  readonly aggregates: boolean;
  /** 1 where it does not aggregate. */
  readonly maxReports: number;
  readonly lanes: number;
  readonly lastProblem: string | null;
}

export interface NpStats extends NpCounts {
  /** The IMSI and APN pairs that the RCAF remembers. */
  readonly contexts: number;
  readonly reportsReceived: number;
  /** A first report counts for the PCRF that answers it. */
  readonly pcrfs: readonly NpPcrfStats[];
}
