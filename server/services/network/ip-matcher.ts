import ipaddr from 'ipaddr.js';

// A search asks of every session, and parsing each address in full would take many seconds in a large network.

const DOT = '.'.charCodeAt(0);
const ZERO = '0'.charCodeAt(0);
const GROUP_BITS = 16;

/** An address or a prefix finds the sessions that it overlaps, however either is spelt. Other text is a beginning. */
export function ipMatcher(text: string): (ip: string) => boolean {
  if (ipaddr.IPv4.isValidFourPartDecimal(text)) return (ip) => ip === text;
  if (ipaddr.IPv4.isValidCIDR(text)) return ipv4Matcher(...ipaddr.IPv4.parseCIDR(text));
  if (ipaddr.IPv6.isValid(text) || ipaddr.IPv6.isValidCIDR(text)) return ipv6Matcher(...ipv6PrefixOf(text));
  return (ip) => ip.toLowerCase().startsWith(text);
}

function ipv4Matcher(wanted: ipaddr.IPv4, bits: number): (ip: string) => boolean {
  const networkOf = (ip: string): number => Math.floor(ipv4Number(ip) / 2 ** (32 - bits));
  const network = networkOf(wanted.toString());
  return (ip) => !ip.includes(':') && networkOf(ip) === network;
}

/** A session's IPv4 address is always four decimal parts. */
function ipv4Number(ip: string): number {
  let [whole, part] = [0, 0];
  for (let index = 0; index < ip.length; index += 1) {
    const code = ip.charCodeAt(index);
    if (code === DOT) [whole, part] = [256 * (whole + part), 0];
    else part = 10 * part + code - ZERO;
  }
  return whole + part;
}

function ipv6Matcher(wanted: ipaddr.IPv6, wantedBits: number): (ip: string) => boolean {
  return (ip) => {
    if (!ip.includes(':')) return false;
    const [spelt = '', length = 128] = ip.split('/');
    const bits = Math.min(Number(length), wantedBits);
    // The groups before any "::" settle nearly all.
    const groups = spelt.split(':');
    for (let index = 0; index * GROUP_BITS < bits; index += 1) {
      const group = groups[index];
      if (!group || group.includes('.')) return ipv6PrefixOf(ip)[0].match(wanted, bits);
      const spareBits = Math.max(0, (index + 1) * GROUP_BITS - bits);
      if (parseInt(group, 16) >> spareBits !== (wanted.parts[index] ?? 0) >> spareBits) return false;
    }
    return true;
  };
}

function ipv6PrefixOf(ip: string): [ipaddr.IPv6, number] {
  return ipaddr.IPv6.parseCIDR(ip.includes('/') ? ip : `${ip}/128`);
}
