import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import type { Failure } from '../failure';

export const PROBLEM_TYPE = 'application/problem+json';
const MAX_FAULTS_LISTED = 100;

/** RFC 9457. */
export const problemSchema = z.object({
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  errors: z.array(z.object({ field: z.string(), message: z.string() })).describe('The fields at fault'),
});

export interface ProblemAnswer {
  readonly status: Failure['status'];
  readonly headers: Record<string, string>;
  readonly body: string;
}

export function problemAnswer({ status, message, faults, retryAfterSeconds }: Failure): ProblemAnswer {
  const problem: z.output<typeof problemSchema> = {
    title: STATUS_CODES[status] ?? 'Error',
    status,
    detail: message,
    errors: faults.slice(0, MAX_FAULTS_LISTED),
  };
  const headers: Record<string, string> = { 'Content-Type': PROBLEM_TYPE };
  if (status === 401) headers['WWW-Authenticate'] = 'Bearer';
  if (status === 408) headers.Connection = 'close';
  if (status === 429 || status === 503) headers['Retry-After'] = String(retryAfterSeconds);
  return { status, headers, body: JSON.stringify(problem) };
}
