/** IANA's numbers for the protocols that people know by name. */
export const PROTOCOLS = { ICMP: 1, TCP: 6, UDP: 17, GRE: 47, ESP: 50, AH: 51, ICMPv6: 58, SCTP: 132 } as const;

const [DCCP, UDP_LITE] = [33, 136];
const WITH_PORTS: readonly number[] = [PROTOCOLS.TCP, PROTOCOLS.UDP, PROTOCOLS.SCTP, DCCP, UDP_LITE];

export function hasPorts(protocol: number): boolean {
  return WITH_PORTS.includes(protocol);
}

export function protocolName(protocol: number): string {
  return Object.entries(PROTOCOLS).find(([, number]) => number === protocol)?.[0] ?? `protocol ${protocol}`;
}

export function protocolNamed(name: string): number | undefined {
  return Object.entries(PROTOCOLS).find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1];
}
