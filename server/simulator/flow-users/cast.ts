import type { PlaneCommandOf } from '@/server/flows';
import { Random } from '../model/random';
import { imsiOf, SUBSCRIBER_NUMBERS } from '../model/subscribers';
import { TOWN_WIFI } from '../town/cells';
import * as habits from './habits';

type Connect = PlaneCommandOf<'connect'>;

interface Role extends Partial<Pick<Connect, 'dataNetwork' | 'policy' | 'profile' | 'hears'>> {
  readonly name: string;
  readonly count: number;
  readonly habit: habits.Habit;
  /** Left out, they are spread over the town. */
  readonly place?: Place;
  readonly nonIp?: true;
  /** A second data session under the same umbrella, with IPv6 and a gateway of its own. */
  readonly secondGateway?: string;
}

type Place = readonly [home: string, away: string];

const PLACES: readonly [Place, ...Place[]] = [
  ['Centre-2', 'Centre-3'],
  ['Airport-3', 'Airport-2'],
  ['Centre-6', 'Centre-5'],
  ['Stadium-4', 'Stadium-5'],
];
/** Its gamers want about twice what the cell may promise, so some must fall back. */
const STATION: Place = ['Station-4', 'Station-3'];

const ROLES: readonly Role[] = [
  { name: 'caller', count: 6, habit: habits.phone },
  { name: 'video', count: 5, habit: habits.videoCall },
  { name: 'cheat', count: 1, habit: habits.cheat },
  { name: 'viewer', count: 3, habit: habits.watchUnmarked, profile: 'Basic' },
  { name: 'television', count: 3, habit: habits.watchMarked },
  { name: 'worker', count: 3, habit: habits.work, secondGateway: 'office' },
  { name: 'patrol', count: 2, habit: habits.patrol, profile: 'Public safety' },
  { name: 'meter', count: 3, habit: habits.meter, dataNetwork: 'iot', policy: 'Telemetry', nonIp: true },
  { name: 'gamer', count: 8, habit: habits.play, place: STATION },
  { name: 'platform-gamer', count: 3, habit: habits.play, place: STATION, hears: ['TechPark-1', TOWN_WIFI.id] },
  { name: 'cafe-gamer', count: 3, habit: habits.play, place: STATION, hears: [TOWN_WIFI.id] },
];

/** Above the town's subscribers, and those of the simulated core. */
const FIRST_NUMBER = SUBSCRIBER_NUMBERS + 1_000;

export interface Member extends habits.FlowUser {
  readonly habit: habits.Habit;
  readonly connects: readonly Connect[];
}

/** Their ids are always the same, so a restart finds its sessions, and none is of the kind that the town adopts. */
export function castOf(seed: number): Member[] {
  const parts = ROLES.flatMap((role) => Array.from({ length: role.count }, (_, index) => ({ role, index })));
  return parts.map(({ role, index }, number) => {
    const { name, habit, dataNetwork = 'internet', policy, profile, hears, secondGateway: gateway } = role;
    const [home, away] = role.place ?? PLACES[number % PLACES.length] ?? PLACES[0];
    const [ue, session] = [imsiOf(FIRST_NUMBER + number), `${name}-${index + 1}`];
    const ip = role.nonIp ? undefined : `10.210.0.${number + 1}`;
    const first: Connect = { op: 'connect', session, ue, cell: home, dataNetwork, ip, policy, profile, hears };
    const second = { ...first, session: `${session}-ipv6`, ip: `2001:db8:210::${number + 1}`, gateway };
    const connects = gateway === undefined ? [first] : [first, second];
    return { ue, session, ip, home, away, habit, connects, random: new Random(seed, 'flow user', session) };
  });
}
