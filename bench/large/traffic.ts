import { SECOND_MS } from '@/lib/time';
import { API_TOKEN } from '@/tests/support/server';
import { Line } from './line';
import { everydayCommand } from './population';

const CONNECTIONS = 128;
let serial = 0;

export interface Sent {
  readonly answersMs: number[];
  /** Those that got no 200. */
  failures: number;
}

/**
 * One command a call, on a timetable, until the result is called. Each is timed from when it was due, so a stall
 * counts against every command that it held up.
 */
export function sendCommands(url: string, perSecond: number): () => Promise<Sent> {
  const target = new URL(url);
  const head = `POST /api/v1/commands HTTP/1.1\r\nHost: ${target.host}\r\nAuthorization: Bearer ${API_TOKEN}\r\n`;
  const idle = Array.from({ length: CONNECTIONS }, () => new Line(target));
  const waiting: ((line: Line) => void)[] = [];
  const sent: Sent = { answersMs: [], failures: 0 };
  const calls: Promise<void>[] = [];
  const send = async (dueAt: number): Promise<void> => {
    const body = JSON.stringify([everydayCommand(serial++)]);
    const taken = idle.pop() ?? (await new Promise<Line>((resolve) => waiting.push(resolve)));
    // The server closes one that has long been silent.
    const line = taken.isOpen ? taken : new Line(target);
    const status = await line.send(
      `${head}Content-Type: application/json\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
    );
    (waiting.shift() ?? ((free: Line) => idle.push(free)))(line);
    sent.answersMs.push(performance.now() - dueAt);
    if (status !== 200) sent.failures += 1;
  };

  const startedAt = performance.now();
  const nextDueAt = (): number => startedAt + (calls.length * SECOND_MS) / perSecond;
  const timer = setInterval(() => {
    while (nextDueAt() <= performance.now()) calls.push(send(nextDueAt()));
  }, 1);
  return async () => {
    clearInterval(timer);
    await Promise.all(calls);
    for (const line of idle) line.close();
    return sent;
  };
}
