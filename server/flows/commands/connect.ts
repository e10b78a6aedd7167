import { accessOf, apply, done, misaddressed, networkName } from '@/server/engine';
import { follow } from '../rules/following';
import { mapFor, policyNamed } from '../rules/maps';
import { allows, profileFor } from '../rules/profiles';
import { dataSessionsOf, defaultGrantFor, roomUnder } from '../rules/umbrella';
import type { PlaneCommandOf } from '../schemas/commands';
import type { PlaneResult } from '../schemas/result';
import type { Connection } from '../state/model';
import type { UserPlane } from '../state/user-plane';
import { grant } from './grant';

/** Opens a data session. It stands even if its own policy is then refused. */
export function connect(plane: UserPlane, command: PlaneCommandOf<'connect'>): PlaneResult {
  const { network, rules } = plane;
  const { session, ue: imsi, cell, ip, policy } = command;
  const config = network.cells.get(cell)?.config;
  if (!config) return misaddressed('UNKNOWN_CELL');
  const dataNetwork = networkName(command.dataNetwork);
  const map = mapFor(rules, dataNetwork);
  const umbrellaPolicy = map && policyNamed(rules, map.umbrella.policy);
  if (!map || !umbrellaPolicy) return misaddressed('UNKNOWN_DATA_NETWORK');
  if (policy !== undefined && !policyNamed(rules, policy)) return misaddressed('UNKNOWN_POLICY');

  const ue = network.ues.get(imsi);
  const other = dataSessionsOf(plane, ue)[0]?.connection;
  const named = command.profile ?? other?.profile;
  const profile = profileFor(rules, imsi, named);
  if ((command.profile ?? profile.name) !== profile.name) return misaddressed('UNKNOWN_PROFILE');
  const umbrella = dataSessionsOf(plane, ue, dataNetwork)[0]?.connection.umbrella ?? {
    policy: umbrellaPolicy.name,
    maxDlKbps: Math.min(map.umbrella.maxDlKbps, profile.maxDlKbps),
    maxUlKbps: Math.min(map.umbrella.maxUlKbps, profile.maxUlKbps),
  };
  const granted = defaultGrantFor(umbrellaPolicy, profile, roomUnder(plane, ue, dataNetwork, umbrella));
  const terms = granted[accessOf(config)];
  if (!terms) return misaddressed('NO_PARAMETERS');

  const { qci, arp, dlKbps, ulKbps } = terms;
  const asked = { qci, arp, dlKbps, ulKbps, apn: command.dataNetwork, ip };
  const attached = apply(network, { op: 'attach', session, ue: imsi, cell, ...asked });
  follow(plane, attached.decisions);
  if (attached.reason) return attached;

  const mapped = [...new Set(map.entries.map((entry) => entry.policy))];
  const connection: Connection = {
    dataNetwork,
    umbrella,
    grant: granted,
    gateway: command.gateway ?? map.gateway,
    profile: named,
    preAuthorised: mapped.filter((name) => policyNamed(rules, name)?.preAuthorised && allows(profile, name)),
    hears: other?.hears ?? [],
  };
  plane.update(session, { connection });
  if (command.hears) hear(plane, { op: 'hear', ue: imsi, cells: command.hears });
  if (policy === undefined) return attached;

  const { decisions, flow, tokens } = grant(plane, { session, policy, way: 'SESSION' });
  return { ...done([...attached.decisions, ...decisions]), bearer: attached.bearer, flow, tokens };
}

/** A UE may hear cells that are not ours. Fallback passes over those. */
export function hear(plane: UserPlane, { ue: imsi, cells }: PlaneCommandOf<'hear'>): PlaneResult {
  const ue = plane.network.ues.get(imsi);
  if (!ue) return misaddressed('UNKNOWN_UE');
  const connected = dataSessionsOf(plane, ue);
  if (connected.length === 0) return misaddressed('NOT_CONNECTED');
  const hears = [...new Set(cells)];
  for (const { session, connection } of connected) plane.update(session.id, { connection: { ...connection, hears } });
  return done();
}
