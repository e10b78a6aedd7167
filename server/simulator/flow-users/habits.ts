import { DEFAULT_LEARNING, PROTOCOLS, type Components, type Direction } from '@/server/filters';
import { samplePacket, type AnyCommand, type PlaneCommandOf } from '@/server/flows';
import { SECOND } from '../model/agenda';
import type { Random } from '../model/random';

export interface FlowUser {
  readonly ue: string;
  readonly session: string;
  /** Undefined for a non-IP session. */
  readonly ip: string | undefined;
  /** A 5G cell, and the LTE cell beside it. */
  readonly home: string;
  readonly away: string;
  readonly random: Random;
  /** The flow that it last heard of. The network names those that packets start. */
  flow?: string | undefined;
}

/** Commands, and between them waits in milliseconds. */
export type Script = Generator<AnyCommand | number, void>;
/** One round of what somebody does. It leaves the session as it found it. */
export type Habit = (user: FlowUser) => Script;

type Marks = Pick<PlaneCommandOf<'packet'>, 'qfi' | 'token' | 'tokenOf' | 'flow'>;

const { TCP, UDP } = PROTOCOLS;
// Far ends and labels are those of the shipped QoS map.
const VOICE = { protocol: UDP, remoteAddress: '192.0.2.20', remotePort: 49_000 };
const VIDEO_CALL = { protocol: UDP, remoteAddress: '192.0.2.130', remotePort: 3_478 };
const GAME = { protocol: UDP, remoteAddress: '203.0.113.40', remotePort: 9_295 };
const FILM = { protocol: TCP, remoteAddress: '198.51.100.80', remotePort: 443 };
const TALK_GROUP = { protocol: UDP, remoteAddress: '192.0.2.140', remotePort: 5_004 };
const WEB = { protocol: TCP, remoteAddress: '192.0.2.200', remotePort: 443 };
const [STREAMING_QFI, PUSH_TO_TALK_QFI] = [4, 6];
/** Well formed, but no key signed it. */
const FORGED_TOKEN = `1.u.1.zzzzzzzz.${'A'.repeat(22)}.${'A'.repeat(22)}`;

function packet({ session, ip }: FlowUser, direction: Direction, farEnd: Components, marks: Marks = {}): AnyCommand {
  const header = ip === undefined ? undefined : samplePacket(farEnd, ip, direction);
  return { op: 'packet', session, direction, header, ...marks };
}

/** Traffic is thinned to a packet and its reply every few seconds. */
function* talk(user: FlowUser, farEnd: Components, turns: number, up: Marks = {}, down: Marks = {}): Script {
  for (let turn = 0; turn < turns; turn++) {
    yield packet(user, 'uplink', farEnd, up);
    yield packet(user, 'downlink', farEnd, down);
    yield user.random.between(3, 7) * SECOND;
  }
}

function turnsOf({ random }: FlowUser, mean: number): number {
  return random.round(mean * random.between(0.5, 1.5));
}

/** Ends the flow, goes home, and browses for a while. */
function* finish(user: FlowUser): Script {
  if (user.flow !== undefined) yield { op: 'release', flow: user.flow };
  yield { op: 'handover', ue: user.ue, cell: user.home };
  yield* talk(user, WEB, turnsOf(user, 3));
}

function* talkOnTheMove(user: FlowUser, farEnd: Components, up?: Marks, down?: Marks): Script {
  yield* talk(user, farEnd, turnsOf(user, 8), up, down);
  yield { op: 'handover', ue: user.ue, cell: user.away };
  yield* talk(user, farEnd, turnsOf(user, 8), up, down);
}

function* ask({ session }: FlowUser, policy: string, by: 'APPLICATION' | 'UE'): Generator<AnyCommand, string> {
  const flow = `${session}-flow`;
  yield { op: 'requestPolicy', session, flow, policy, by, descriptors: [] };
  return flow;
}

export function* phone(user: FlowUser): Script {
  yield* talkOnTheMove(user, VOICE);
  yield* finish(user);
}

export function* videoCall(user: FlowUser): Script {
  const marks = { tokenOf: yield* ask(user, 'Video call', 'APPLICATION') };
  yield* talkOnTheMove(user, VIDEO_CALL, marks, marks);
  yield* finish(user);
}

/** Tries to pass its browsing off as a video call. */
export function* cheat(user: FlowUser): Script {
  yield packet(user, 'uplink', WEB, { token: FORGED_TOKEN });
  yield* talk(user, WEB, turnsOf(user, 12));
}

export function* watchUnmarked(user: FlowUser): Script {
  yield* talk(user, FILM, turnsOf(user, 30));
  yield* finish(user);
}

export function* watchMarked(user: FlowUser): Script {
  yield* talk(user, FILM, turnsOf(user, 30), { qfi: STREAMING_QFI });
  yield* finish(user);
}

export function* play(user: FlowUser): Script {
  yield* talk(user, GAME, turnsOf(user, 24));
  yield* finish(user);
}

export function* patrol(user: FlowUser): Script {
  yield* ask(user, 'Push-to-talk', 'UE');
  yield* talkOnTheMove(user, TALK_GROUP, { qfi: PUSH_TO_TALK_QFI }, { qfi: PUSH_TO_TALK_QFI });
  yield* finish(user);
}

/** Opens more connections than its bearer has slots, so that learnt filters merge. */
export function* work(user: FlowUser): Script {
  const { session, random } = user;
  const flow = yield* ask(user, 'Streaming', 'UE');
  yield { op: 'learn', session, flow, on: true, settings: DEFAULT_LEARNING };
  for (let connection = 0; connection < 40; connection++) {
    const server = `192.0.2.${160 + Math.floor(random.between(0, 5))}`;
    yield* talk(user, { ...WEB, remoteAddress: server, localPort: 50_000 + connection }, 1, { flow });
  }
  yield* finish(user);
}

/** Its server speaks first, which a reflective token does not allow until the meter has. */
export function* meter(user: FlowUser): Script {
  const marks = { tokenOf: user.flow };
  yield packet(user, 'downlink', {}, marks);
  yield packet(user, 'uplink', {}, marks);
  yield user.random.between(15, 30) * SECOND;
}
