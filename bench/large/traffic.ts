import http from 'node:http';
import { SECOND_MS } from '@/lib/time';
import { API_TOKEN } from '@/tests/support/server';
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
  const agent = new http.Agent({ keepAlive: true, maxSockets: CONNECTIONS });
  const headers = { Authorization: `Bearer ${API_TOKEN}`, 'Content-Type': 'application/json' };
  const sent: Sent = { answersMs: [], failures: 0 };
  const calls: Promise<void>[] = [];
  const send = async (dueAt: number): Promise<void> => {
    const status = await new Promise((resolve) => {
      http
        .request(`${url}/api/v1/commands`, { method: 'POST', agent, headers }, (response) =>
          response.resume().on('close', () => resolve(response.statusCode)),
        )
        .on('error', resolve)
        .end(JSON.stringify([everydayCommand(serial++)]));
    });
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
    agent.destroy();
    return sent;
  };
}
