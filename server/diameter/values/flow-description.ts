import ipaddr from 'ipaddr.js';

/** TS 29.212 5.3.65. */
export const FLOW_DIRECTION = { downlink: 1, uplink: 2 } as const;

/** As Gx has it: always "out", from the far end to the UE, with the direction beside it. */
export interface GxFilter {
  readonly description: string;
  readonly direction: number;
}

const END = String.raw`(\S+)(?: (\d+(?:-\d+)?))?`;
const RULE = new RegExp(String.raw`^permit (in|out) (\d+|ip|tcp|udp) from ${END} to ${END}$`);
const PROTOCOL_NUMBERS: Partial<Record<string, string>> = { tcp: '6', udp: '17' };

/**
 * An Rx Flow-Description in Gx's form. Undefined for one that TS 29.214 5.3.8 forbids or that cannot be read: it must
 * never become a filter that matches more than was meant.
 */
export function toGxFilter(rule: string, isUe: (address: string) => boolean): GxFilter | undefined {
  const [, way, protocol = '', source = '', sourcePorts, target = '', targetPorts] =
    RULE.exec(
      rule
        .replace(/[\s\0]+/g, ' ')
        .trim()
        .toLowerCase(),
    ) ?? [];
  const [from, to] = [endOf(source, sourcePorts), endOf(target, targetPorts)];
  if (!way || !from || !to || Number(protocol) > 255) return undefined;

  // Some P-CSCFs put the UE at the other end than "in" and "out" call for. Where it can be seen, it decides.
  const ueIsSource = isUe(source) === isUe(target) ? way === 'in' : isUe(source);
  const [remote, ue] = ueIsSource ? [to, from] : [from, to];
  return {
    description: `permit out ${PROTOCOL_NUMBERS[protocol] ?? protocol} from ${remote} to ${ue}`,
    direction: ueIsSource ? FLOW_DIRECTION.uplink : FLOW_DIRECTION.downlink,
  };
}

function endOf(address: string, ports: string | undefined): string | undefined {
  const [host = ''] = address.split('/');
  const isAddress = ipaddr.IPv4.isValidFourPartDecimal(host) || ipaddr.IPv6.isValid(host);
  if (address !== 'any' && !(isAddress && (host === address || ipaddr.isValidCIDR(address)))) return undefined;
  if (ports === undefined) return address;
  const [low = 0, high = low] = ports.split('-').map(Number);
  return low <= high && high <= 65_535 ? `${address} ${ports}` : undefined;
}
