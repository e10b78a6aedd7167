import { z } from 'zod';
import { readPrefix } from './address';
import { hasPorts, protocolName } from './protocols';

/** TS 24.008 10.5.6.12. */
export const MAX_FILTERS_PER_TFT = 16;
export const LAST_PRECEDENCE = 255;

export const octetSchema = z.int().min(0).max(255);
export const portNumberSchema = z.int().min(0).max(65_535);
export const spiSchema = z.int().min(0).max(0xffff_ffff);
export const flowLabelSchema = z.int().min(0).max(0xf_ffff);

const prefixSchema = z
  .string()
  .refine((text) => readPrefix(text) !== undefined, 'must be an IP address or a prefix, such as 192.0.2.0/24');
const portSchema = z.union(
  [
    portNumberSchema,
    z
      .strictObject({ from: portNumberSchema, to: portNumberSchema })
      .refine(({ from, to }) => from <= to, 'must not end below its start'),
  ],
  'must be a port from 0 to 65535, or a range with "from" and "to"',
);

/** Local is the UE's end and remote the far one, whichever way the packet goes. */
const anyComponentsSchema = z.strictObject({
  protocol: octetSchema.optional(),
  remoteAddress: prefixSchema.optional(),
  remotePort: portSchema.optional(),
  localAddress: prefixSchema.optional(),
  localPort: portSchema.optional(),
  spi: spiSchema.optional(),
  /** IPv4's type of service or IPv6's traffic class. Only the mask's bits are compared. */
  tos: z.strictObject({ value: octetSchema, mask: octetSchema }).optional(),
  flowLabel: flowLabelSchema.optional(),
});

export type Port = z.infer<typeof portSchema>;
export type Components = Readonly<z.infer<typeof anyComponentsSchema>>;
export type ComponentName = keyof Components;
export const COMPONENT_NAMES: readonly ComponentName[] = anyComponentsSchema.keyof().options;

/** A filter needs a component, so the one that catches everything compares no bit of the traffic class. */
export const EVERY_PACKET: Components = { tos: { value: 0, mask: 0 } };

/** TS 23.060 15.3.2.0 and its table 12. */
function combinationFault(components: Components): string | undefined {
  const { protocol, remoteAddress, remotePort, localAddress, localPort, spi, flowLabel } = components;
  const namesPorts = remotePort !== undefined || localPort !== undefined;
  const versions = new Set([remoteAddress, localAddress].map((text) => readPrefix(text ?? '')?.version));
  if (COMPONENT_NAMES.every((name) => components[name] === undefined)) return 'needs at least one component';
  if (versions.has(4) && versions.has(6)) return 'cannot have one IPv4 address and one IPv6 address';
  if (namesPorts && spi !== undefined) return 'cannot have both ports and an SPI';
  if (namesPorts && protocol !== undefined && !hasPorts(protocol))
    return `cannot have ports, since ${protocolName(protocol)} has none`;
  if (flowLabel === undefined) return undefined;
  if (versions.has(4)) return 'cannot have a flow label with an IPv4 address: only IPv6 has one';
  if (namesPorts || protocol !== undefined || spi !== undefined)
    return 'cannot have a flow label with a protocol, ports or an SPI';
  return undefined;
}

export const componentsSchema = anyComponentsSchema.superRefine((components, context) => {
  const message = combinationFault(components);
  if (message) context.addIssue({ code: 'custom', message });
});

export const directionSchema = z.enum(['downlink', 'uplink']);
export const filterDirectionSchema = z.enum(['downlink', 'uplink', 'both']);

/** A filter as someone asks for it. Without a precedence it is given a free one, lower the narrower it is. */
export const filterSpecSchema = z.strictObject({
  direction: filterDirectionSchema,
  precedence: z.int().min(0).max(LAST_PRECEDENCE).optional(),
  components: componentsSchema,
});

export type Direction = z.infer<typeof directionSchema>;
export type FilterDirection = z.infer<typeof filterDirectionSchema>;
export type FilterSpec = Readonly<z.infer<typeof filterSpecSchema>>;
export type FilterOrigin = 'written' | 'rx' | 'learnt';

export interface Filter {
  /** The bearer's id within its UE. */
  readonly bearer: number;
  /** 0..15, unique on its bearer. It stays the same for as long as the filter lasts. */
  readonly id: number;
  /** Unique in the session; the lowest is tried first. A learnt filter's moves as others come and go. */
  readonly precedence: number;
  readonly direction: FilterDirection;
  readonly origin: FilterOrigin;
  /** Whose it is, such as a flow's id: sending that owner's filters again replaces only them. */
  readonly owner?: string;
  readonly components: Components;
  /** Of a learnt filter: when it last served, in milliseconds, rounded up to a second. */
  readonly usedAt?: number;
  /** Of a learnt filter: whether a merge made it. */
  readonly merged?: boolean;
}

/** The filters of all a session's bearers, in order of precedence. */
export type Templates = readonly Filter[];

export function portRange(port: Port): { from: number; to: number } {
  return typeof port === 'number' ? { from: port, to: port } : port;
}

export function formatPort(port: Port): string {
  return typeof port === 'number' ? String(port) : `${port.from}-${port.to}`;
}

/** Leaves out what is undefined, so that a filter is the same before and after it is stored as JSON. */
export function pickComponents(components: Components, names = COMPONENT_NAMES): Components {
  return Object.fromEntries(
    names.filter((name) => components[name] !== undefined).map((name) => [name, components[name]]),
  );
}
