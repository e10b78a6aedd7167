import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { Failure } from '../failure';

export interface Addresses {
  /** The name or address that the server listens on. */
  readonly host: string;
  /** Where users reach it, if that is through a proxy or by another name. */
  readonly publicUrl: URL | undefined;
}

/**
 * Keeps other web sites out. A page that has pointed its own name at this machine (DNS rebinding) gives itself away
 * by Host, and one that merely sends requests here by Origin. An IP address cannot be rebound, so any is allowed.
 */
export function checkHostAndOrigin(headers: IncomingHttpHeaders, { host, publicUrl }: Addresses): Failure | undefined {
  const address = `http://${headers.host ?? ''}`;
  const asked = URL.canParse(address) ? new URL(address) : undefined;
  const name = asked?.hostname ?? '';
  const known =
    ['localhost', host.toLowerCase(), publicUrl?.hostname].includes(name) || isIP(name.replace(/^\[|\]$/g, '')) !== 0;
  if (!asked || !known) {
    const message = 'is not a name that this server answers to. Its administrator can set one with --public-url';
    return new Failure(403, `Host ${message}.`, [{ field: 'Host', message }]);
  }
  if (headers.origin !== undefined && headers.origin !== asked.origin && headers.origin !== publicUrl?.origin) {
    const message = 'is another site, and those may not call this server';
    return new Failure(403, `Origin ${message}.`, [{ field: 'Origin', message }]);
  }
  return undefined;
}

export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[|\]$/g, '');
  return isIP(address) === 0 ? address.toLowerCase() === 'localhost' : ipaddr.process(address).range() === 'loopback';
}
