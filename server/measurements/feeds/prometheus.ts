import http from 'node:http';
import https from 'node:https';
import { z } from 'zod';
import { formatDuration, SECOND_MS } from '@/lib/time';
import { faultIn, whyUnreachable } from '@/server/services/alarms/receivers/post';

const ANSWER_WITHIN_MS = 10 * SECOND_MS;
const MAX_ANSWER_MIB = 8;
const CHARACTERS_QUOTED = 500;

/** The fault of the server or of a query, in words for an administrator. */
export class FeedError extends Error {
  override readonly name = 'FeedError';
}

export interface Series {
  readonly labels: Partial<Record<string, string>>;
  /** NaN for an infinity too. */
  readonly value: number;
}

export interface Server {
  readonly url: string;
  /** The Authorization header. */
  readonly secret: string | null;
  readonly signal: AbortSignal;
  readonly timeoutMs?: number;
}

const pointSchema = z.tuple([z.number(), z.string()]);
const answerSchema = z.discriminatedUnion('status', [
  z.object({ status: z.literal('error'), error: z.string() }),
  z.object({
    status: z.literal('success'),
    warnings: z.array(z.string()).default([]),
    data: z.discriminatedUnion('resultType', [
      z.object({
        resultType: z.literal('vector'),
        result: z.array(z.object({ metric: z.record(z.string(), z.string()), value: pointSchema.optional() })),
      }),
      z.object({ resultType: z.literal('scalar'), result: pointSchema }),
      z.object({ resultType: z.enum(['matrix', 'string']) }),
    ]),
  }),
]);

/** One instant query. `subject` says, in an error, whose query it was. */
export async function askPrometheus(
  server: Server,
  { query, at, subject }: { query: string; at: number; subject: string },
): Promise<{ series: Series[]; warnings: string[] }> {
  const { status, body } = await post(server, new URLSearchParams({ query, time: String(at / SECOND_MS) }));
  const answer = answerSchema.safeParse(parseOrNothing(body)).data;
  if (status === 401 || status === 403) throw new FeedError(`${faultIn(status) ?? ''} Check the credentials.`);
  if (answer?.status === 'error') throw new FeedError(`${subject}: ${quotable(answer.error)}`);
  if (!answer || status !== 200) throw new FeedError(whyNoAnswer(status));

  const { data } = answer;
  const warnings = answer.warnings.slice(0, 1).map((warning) => `${subject}: ${quotable(warning)}`);
  if (data.resultType === 'scalar') return { series: [seriesOf({}, data.result[1])], warnings };
  if (data.resultType === 'vector') {
    return { series: data.result.map(({ metric, value }) => seriesOf(metric, value?.[1])), warnings };
  }
  const given = data.resultType === 'matrix' ? 'a range of values' : 'text';
  throw new FeedError(`${subject}: the query gives ${given}. It must give one number for each cell.`);
}

/** Another server's text, fit to be stored and shown. */
export function quotable(text: string): string {
  return text.slice(0, CHARACTERS_QUOTED).replace(/[\p{Cc}\p{Cs}]/gu, ' ');
}

function seriesOf(labels: Series['labels'], text: string | undefined): Series {
  const value = text ? Number(text) : NaN;
  // Without a prototype, where a label named "constructor" would always be found.
  const own = Object.assign(Object.create(null) as Series['labels'], labels);
  return { labels: own, value: Number.isFinite(value) ? value : NaN };
}

function parseOrNothing(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

function whyNoAnswer(status: number): string {
  const fault = faultIn(status) ?? 'Its answer is not that of a Prometheus server.';
  return status < 300 || status === 404 || status === 405
    ? `${fault} Give the address that comes before /api/v1.`
    : fault;
}

/** A redirect is never followed, so the credentials go nowhere else. The time limit covers the whole answer. */
function post(server: Server, form: URLSearchParams): Promise<{ status: number; body: string }> {
  const { secret, signal, timeoutMs = ANSWER_WITHIN_MS } = server;
  const url = new URL(`${server.url.replace(/\/+$/, '')}/api/v1/query`);
  const headers = {
    'Content-Type': 'application/x-www-form-urlencoded',
    'User-Agent': 'Headroom',
    ...(secret !== null && { Authorization: secret }),
  };
  return new Promise((resolve, reject) => {
    const options = { method: 'POST', headers, signal, agent: false };
    const request = (url.protocol === 'https:' ? https : http).request(url, options);
    const fail = (message: string): void => {
      reject(new FeedError(message));
      request.destroy();
    };
    const timer = setTimeout(() => fail(`It did not answer within ${formatDuration(timeoutMs)}.`), timeoutMs);
    request.on('close', () => clearTimeout(timer));
    request.on('error', (error) => fail(whyUnreachable(error)));
    request.on('response', (response) => {
      const chunks: Buffer[] = [];
      let bytes = 0;
      response.on('data', (chunk: Buffer) => {
        bytes += chunk.length;
        if (bytes <= MAX_ANSWER_MIB * 2 ** 20) chunks.push(chunk);
        else
          fail(
            `Its answer is larger than ${MAX_ANSWER_MIB} MiB. Narrow the query, or drop the labels that it does not need.`,
          );
      });
      response.on('error', () => fail('Its answer broke off.'));
      response.on('end', () => resolve({ status: response.statusCode ?? 0, body: Buffer.concat(chunks).toString() }));
    });
    request.end(form.toString());
  });
}
