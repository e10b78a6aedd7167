import { isRelay } from './capabilities';
import type { Peer } from './peer';

export interface Destination {
  readonly realm: string;
  readonly host?: string | undefined;
  /** The peer that the destination was last heard through. */
  readonly via?: string | undefined;
}

/** The next hop: the host itself, else the way it came, else a relay or, for any host of a realm, one that serves it. */
export function chooseRoute(
  peers: Iterable<Peer>,
  application: number,
  { realm, host, via }: Destination,
): Peer | undefined {
  const open = [...peers].filter((peer) => peer.link);
  const named = (name: string | undefined): Peer | undefined =>
    open.find((peer) => peer.originHost === name?.toLowerCase());
  const servesRealm = ({ capabilities }: Peer): boolean =>
    capabilities?.originRealm === realm.toLowerCase() && capabilities.applications.includes(application);
  const relay = open.find(({ capabilities }) => capabilities && isRelay(capabilities.applications));
  return named(host) ?? named(via) ?? relay ?? (host === undefined ? open.find(servesRealm) : undefined);
}
