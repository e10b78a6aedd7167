import { z } from 'zod';
import { arpSchema, printableText, qciSchema, rateKbpsSchema } from '@/server/engine/schemas/primitives';

export const hostNameSchema = z
  .string()
  .trim()
  .max(255)
  .regex(/^\w[\w.-]*$/, 'must be a host name, such as pgw.example.org');
const portSchema = z.int().min(0).max(65_535);

const peerSchema = z.strictObject({
  originHost: hostNameSchema,
  /** Left out, Headroom waits for the peer to connect. */
  dial: z
    .strictObject({
      address: printableText(255).trim().min(1),
      port: portSchema.min(1).default(3_868),
      tls: z.boolean().default(false),
    })
    .optional(),
});

export const MEDIA_KINDS = [
  'audio',
  'video',
  'data',
  'application',
  'control',
  'text',
  'message',
  'other',
  'signalling',
] as const;
export type MediaKind = (typeof MEDIA_KINDS)[number];

/** "*" stands for any value, as long as there is one. */
const identifierSchema = printableText(128).trim().min(1).optional();

/** A row applies to a media component that meets all the criteria that it gives. */
export const mediaRowSchema = z.strictObject({
  media: z.enum(MEDIA_KINDS).optional(),
  application: identifierSchema,
  mcptt: identifierSchema,
  mps: identifierSchema,
  /** Its Service-URN is "sos", or begins so. */
  emergency: z.boolean().optional(),
  /** Reservation-Priority is at least this. Unlike ARP, 15 is its best. */
  minPriority: z.int().min(0).max(15).optional(),
  qci: qciSchema,
  arp: arpSchema,
  service: printableText(128).min(1),
  /** In each direction, where the application asks for no rate. */
  fallbackKbps: rateKbpsSchema.default(0),
});
export type MediaRow = z.output<typeof mediaRowSchema>;

const URGENT = { canPreempt: true, vulnerable: false };

export const SHIPPED_MEDIA_ROWS: MediaRow[] = z.array(mediaRowSchema).parse([
  { media: 'signalling', mcptt: '*', qci: 69, arp: { level: 4, ...URGENT }, service: 'Push-to-talk signalling' },
  { media: 'signalling', qci: 5, arp: { level: 7 }, service: 'IMS signalling' },
  {
    media: 'audio',
    emergency: true,
    qci: 1,
    arp: { level: 1, ...URGENT },
    service: 'Emergency call',
    fallbackKbps: 64,
  },
  {
    media: 'audio',
    mcptt: '*',
    minPriority: 14,
    qci: 65,
    arp: { level: 1, ...URGENT },
    service: 'Emergency call',
    fallbackKbps: 40,
  },
  {
    media: 'audio',
    mcptt: '*',
    qci: 65,
    arp: { level: 5, canPreempt: true },
    service: 'Push-to-talk',
    fallbackKbps: 40,
  },
  {
    media: 'video',
    mcptt: '*',
    qci: 67,
    arp: { level: 5, canPreempt: true },
    service: 'Critical video',
    fallbackKbps: 700,
  },
  { media: 'audio', mps: '*', qci: 1, arp: { level: 3, ...URGENT }, service: 'Priority call', fallbackKbps: 64 },
  { media: 'audio', qci: 1, arp: { level: 8 }, service: 'Voice call', fallbackKbps: 64 },
  { media: 'video', qci: 2, arp: { level: 10 }, service: 'Video call', fallbackKbps: 600 },
  { qci: 8, arp: { level: 12 }, service: 'Application data' },
]);

const gcsNumberSchema = z.int().min(0);

export const pcrfSettingsSchema = z.strictObject({
  /** The opt-in to ending a session whose demand is only a guess. */
  endSessions: z.boolean().default(false),
  /** Without that opt-in, a level that would drop a default bearer slows it to this instead. */
  sessionThrottleKbps: rateKbpsSchema.min(1).default(128),
  sharedArpBy: z.enum(['headroom', 'gateway']).default('headroom'),
  /** A GCS-Identifier in this range names a sharing group. */
  gcsRange: z
    .strictObject({ from: gcsNumberSchema, to: gcsNumberSchema })
    .refine(({ from, to }) => from <= to, { path: ['to'], error: 'must not be below the start of the range' })
    .nullable()
    .default(null),
  probeAfterSeconds: z.int().min(1).default(3_600),
  /** The first row that applies wins. */
  media: z.array(mediaRowSchema).max(200).default(SHIPPED_MEDIA_ROWS),
});
export type PcrfSettings = z.output<typeof pcrfSettingsSchema>;

export const nodeSettingsSchema = z.strictObject({
  originHost: hostNameSchema.default('headroom.localdomain'),
  originRealm: hostNameSchema.default('localdomain'),
  /** Null: accept no connections. */
  listen: z
    .strictObject({
      host: printableText(255).trim().min(1).default('127.0.0.1'),
      port: portSchema,
      tls: z.boolean().default(false),
    })
    .nullable()
    .default(null),
  peers: z
    .array(peerSchema)
    .max(256)
    .refine(
      (peers) => new Set(peers.map(({ originHost }) => originHost.toLowerCase())).size === peers.length,
      'must list each peer once',
    )
    .default([]),
});
export type NodeSettings = z.output<typeof nodeSettingsSchema>;
