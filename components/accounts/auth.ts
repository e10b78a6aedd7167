import { routes } from '@/components/domain/routes';
import type { FieldFault } from '@/lib/input-error';

/** What /api/auth answered instead of doing as asked. */
export class AuthProblem extends Error {
  override readonly name = 'AuthProblem';

  constructor(
    message: string,
    readonly status?: number,
    readonly faults: readonly FieldFault[] = [],
  ) {
    super(message);
  }
}

/** A GET, or with a body a POST. */
export async function callAuth<Answer = unknown>(path: string, body?: object): Promise<Answer> {
  const post = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(`/api/auth/${path}`, body && post).catch(() => undefined);
  const answer: unknown = await response?.json().catch(() => undefined);
  if (!response || answer === undefined) throw new AuthProblem('The server did not answer.');
  if (response.ok) return answer as Answer;
  const { detail, errors } = answer as { detail: string; errors: FieldFault[] };
  throw new AuthProblem(detail, response.status, errors);
}

/** It asks first, since the refused call may be older than this browser's latest sign-in. */
export async function leaveIfSignedOut(): Promise<void> {
  const problem = await callAuth('session').catch((error: unknown) => error);
  if (!(problem instanceof AuthProblem) || problem.status !== 401) return;
  const here = location.pathname + location.search + location.hash;
  location.replace(routes.signIn({ next: here === routes.overview ? undefined : here }));
}

/** Where to go after signing in: the page asked for, unless that is on another site. */
export function returnAddress(signInAddress: string): string {
  const { origin, searchParams } = new URL(signInAddress);
  const next = searchParams.get('next') ?? routes.overview;
  const target = URL.canParse(next, origin) ? new URL(next, origin) : undefined;
  return target?.href.startsWith(`${origin}/`) ? target.href : origin + routes.overview;
}
