import { listInWords, plural } from '@/lib/units';
import {
  type ComponentName,
  type Components,
  type FilterDirection,
  type FilterOrigin,
  formatPort,
  type Port,
} from './filter';
import type { FullReason, LearningStep, MergeKind } from './learning';
import type { PacketJson } from './packet';
import { protocolName } from './protocols';
import type { Trial } from './trial';

export const COMPONENT_WORDS: Record<ComponentName, string> = {
  protocol: 'protocol',
  remoteAddress: 'remote address',
  remotePort: 'remote port',
  localAddress: 'local address',
  localPort: 'local port',
  spi: 'SPI',
  tos: 'traffic class',
  flowLabel: 'flow label',
};

export const DIRECTION_WORDS: Record<FilterDirection, string> = {
  downlink: 'Downlink',
  uplink: 'Uplink',
  both: 'Both ways',
};

export const ORIGIN_WORDS: Record<FilterOrigin, string> = { written: 'Written', rx: 'From Rx', learnt: 'Learnt' };

export const MERGE_WORDS: Record<MergeKind, string> = {
  remoteAddressAndRemotePort: 'the remote address and remote port',
  remoteAddressAndLocalPort: 'the remote address and local port',
  remotePort: 'the remote port',
  localPort: 'the local port',
  protocol: 'only the protocol',
};

const FULL_WORDS: Record<FullReason, string> = {
  nothingMerges: 'The template is full, and no two learnt filters can be merged',
  needsProtocolOnly: 'The template is full, and only a merge by protocol alone, which is switched off, would make room',
  wouldTakeFromAnotherBearer: 'The template is full, and every possible merge would move packets between bearers',
  noPrecedence: 'No precedence is free after a written filter that must be tried first',
};

const hex = (value: number, digits: number): string => `0x${value.toString(16).padStart(digits, '0')}`;

/** One component's value, for a table's cell. Undefined where the filter takes any. */
export function componentInWords(components: Components, name: ComponentName): string | undefined {
  const { protocol, spi, tos, flowLabel } = components;
  switch (name) {
    case 'protocol':
      return protocol === undefined ? undefined : protocolName(protocol);
    case 'remoteAddress':
    case 'localAddress':
      return components[name];
    case 'remotePort':
    case 'localPort':
      return components[name] === undefined ? undefined : formatPort(components[name]);
    case 'spi':
      return spi === undefined ? undefined : hex(spi, 8);
    case 'tos':
      if (!tos?.mask) return undefined;
      return tos.mask === 0xff ? hex(tos.value, 2) : `${hex(tos.value, 2)} under mask ${hex(tos.mask, 2)}`;
    case 'flowLabel':
      return flowLabel === undefined ? undefined : hex(flowLabel, 5);
  }
}

function endInWords(address: string, port: Port | undefined): string {
  return port === undefined ? address : `${address} ${typeof port === 'number' ? 'port' : 'ports'} ${formatPort(port)}`;
}

/** Such as "UDP from 192.0.2.1 port 6000 to the UE's port 5000". */
export function filterInWords(components: Components, direction: FilterDirection = 'downlink'): string {
  const { remoteAddress, remotePort, localAddress, localPort } = components;
  const remote = endInWords(remoteAddress ?? (remotePort === undefined ? 'anywhere' : "any host's"), remotePort);
  const local = endInWords(localAddress ?? (localPort === undefined ? 'the UE' : "the UE's"), localPort);
  const ends = {
    downlink: `from ${remote} to ${local}`,
    uplink: `from ${local} to ${remote}`,
    both: `between ${local} and ${remote}`,
  }[direction];
  const marks = (['spi', 'tos', 'flowLabel'] as const).flatMap((name) => {
    const value = componentInWords(components, name);
    return value === undefined ? [] : `${COMPONENT_WORDS[name]} ${value}`;
  });
  const protocol = componentInWords(components, 'protocol') ?? 'anything';
  return `${protocol} ${ends}${marks.length > 0 ? `, with ${listInWords(marks)}` : ''}`;
}

export function packetInWords({ protocol, source, sourcePort, destination, destinationPort }: PacketJson): string {
  return `${protocolName(protocol)} from ${endInWords(source, sourcePort)} to ${endInWords(destination, destinationPort)}`;
}

export function trialInWords({ filter, failed }: Trial): string {
  if (!failed) return 'Matches.';
  if (failed === 'direction') return `It is only for the ${filter.direction}.`;
  return `The ${COMPONENT_WORDS[failed]} is not ${componentInWords(filter.components, failed) ?? 'given'}.`;
}

export function stepInWords(step: LearningStep): string {
  switch (step.kind) {
    case 'covered': {
      const { origin, bearer, components, direction } = step.filter;
      const whose =
        origin === 'learnt' ? '' : ` by a ${origin === 'rx' ? 'filter from Rx' : 'written filter'} on bearer ${bearer}`;
      return `Already covered${whose}: ${filterInWords(components, direction)}.`;
    }
    case 'added':
      return `Learnt ${filterInWords(step.filter.components)}.${moveInWords(step.movedFrom)}`;
    case 'merged': {
      const merged = plural(step.parents.length + step.absorbed.length, 'filter');
      return `The template was full, so ${merged} became one, keeping ${MERGE_WORDS[step.kept]}: ${filterInWords(step.filter.components)}.${moveInWords(step.movedFrom)}`;
    }
    case 'full':
      return `${FULL_WORDS[step.reason]}. Not learnt: ${filterInWords(step.wanted)}.`;
    case 'ignored':
      return 'Nothing was learnt: it lacks the components that learning uses.';
  }
}

function moveInWords(bearer: number | undefined): string {
  return bearer === undefined ? '' : ` The flow has left bearer ${bearer}.`;
}

/** The filters that a merge replaced, and the one that took the freed slot, if any did. */
export function partsOfMerge(step: Extract<LearningStep, { kind: 'merged' }>): [role: string, filter: string][] {
  const replaced = [...step.parents, ...step.absorbed].map((components) => filterInWords(components));
  const wanted = filterInWords(step.wanted);
  const parts = replaced.map((text): [string, string] => [text === wanted ? 'New' : 'Was', text]);
  return replaced.includes(wanted) ? parts : [...parts, ['Room for', wanted]];
}
