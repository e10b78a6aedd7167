import { z } from 'zod';
import { arpLevelSchema, nameSchema, printableText, qciSchema } from '@/server/engine/schemas/primitives';

export const ueRefSchema = printableText(64);

export const subscriberSearchSchema = z.object({
  /** Part of an IMSI, or an IP address or the start of one. */
  text: printableText(100).trim().optional(),
  cell: nameSchema.optional(),
  qci: qciSchema.optional(),
  arp: arpLevelSchema.optional(),
  sharing: z.boolean().optional(),
  /** The last UE of the page before. */
  after: ueRefSchema.optional(),
  limit: z.int().min(1).max(200).default(50),
});
export type SubscriberSearch = z.output<typeof subscriberSearchSchema>;
