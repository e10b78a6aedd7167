import { connect } from 'node:net';
import { outcomeOf } from '@/server/diameter/base/answers';
import { RESULT } from '@/server/diameter/codec/errors';
import { Framer } from '@/server/diameter/codec/framer';
import { decodeMessage } from '@/server/diameter/codec/message';
import { percentile } from '../figure';
import { CER, requests } from './requests';

// Keeps CCR-Is outstanding on one connection, given a port and a number of seconds, and prints a Load as JSON.

const OUTSTANDING = 64;
const PATIENCE_MS = 20_000;

export interface Load {
  readonly answers: number;
  readonly perSecond: number;
  readonly p99Ms: number;
}

const [port = 0, seconds = 0] = process.argv.slice(2).map(Number);
const socket = connect({ host: '127.0.0.1', port, noDelay: true });
const framer = new Framer();
const sentAt = new Map<number, number>();
const delays: number[] = [];
let startedAt: number | undefined;
let sent = 0;

function take(frame: Buffer): void {
  const answer = decodeMessage(frame);
  const outcome = outcomeOf(answer);
  if (outcome !== RESULT.success) throw new Error(`The server answered ${JSON.stringify(outcome)}.`);
  if (startedAt === undefined) return;
  const since = sentAt.get(answer.hopByHop);
  if (since === undefined) throw new Error('The server answered a request that was not outstanding.');
  sentAt.delete(answer.hopByHop);
  delays.push(performance.now() - since);
}

function topUp(): void {
  const now = performance.now();
  const elapsedSeconds = (now - (startedAt ??= now)) / 1_000;
  if (elapsedSeconds < seconds) {
    const count = OUTSTANDING - sentAt.size;
    socket.write(requests(sent + 1, count));
    for (let each = 0; each < count; each += 1) sentAt.set(++sent, now);
  } else if (sentAt.size === 0) {
    socket.destroy();
    const load: Load = { answers: sent, perSecond: sent / elapsedSeconds, p99Ms: percentile(delays, 0.99) };
    console.log(JSON.stringify(load));
  }
}

socket.setTimeout(PATIENCE_MS, () => socket.destroy(new Error('The server stopped answering.')));
socket.on('end', () => socket.destroy(new Error('The server closed the connection.')));
socket.once('data', (cea: Buffer) => {
  take(cea);
  // Erlang drops requests that come before it has told its application of the new peer.
  setTimeout(topUp, 100);
  socket.on('data', (chunk: Buffer) => {
    framer.push(chunk, take);
    topUp();
  });
});
socket.write(CER);
