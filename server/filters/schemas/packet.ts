import { z } from 'zod';
import { readAddress, versionOf } from './address';
import { flowLabelSchema, octetSchema, portNumberSchema, spiSchema } from './filter';

const addressSchema = z.string().refine((text) => readAddress(text) !== undefined, 'must be an IPv4 or IPv6 address');

/** A packet's headers as JSON. */
export const packetSchema = z
  .strictObject({
    source: addressSchema,
    destination: addressSchema,
    protocol: octetSchema,
    sourcePort: portNumberSchema.optional(),
    destinationPort: portNumberSchema.optional(),
    spi: spiSchema.optional(),
    tos: octetSchema.optional(),
    flowLabel: flowLabelSchema.optional(),
  })
  .superRefine(({ source, destination, flowLabel }, context) => {
    const [from, to] = [readAddress(source), readAddress(destination)];
    if (from === undefined || to === undefined) return;
    if (versionOf(from) !== versionOf(to))
      context.addIssue({
        code: 'custom',
        path: ['destination'],
        message: 'must be of the same IP version as the source',
      });
    else if (versionOf(from) === 4 && flowLabel !== undefined)
      context.addIssue({ code: 'custom', path: ['flowLabel'], message: 'is only for IPv6' });
  });

export type PacketJson = z.infer<typeof packetSchema>;
