import { QueryClient } from '@tanstack/react-query';
import { createTRPCClient, httpBatchLink, httpSubscriptionLink, isTRPCClientError, splitLink } from '@trpc/client';
import type { inferRouterOutputs } from '@trpc/server';
import { createTRPCOptionsProxy } from '@trpc/tanstack-react-query';
import { AuthProblem } from '@/components/accounts/auth';
import type { FieldFault } from '@/lib/input-error';
import type { AppRouter } from '@/server/api/trpc/router';
import { MAX_CALLS_PER_BATCH } from '@/server/services/schemas/live';

const url = '/api/trpc';

export type Outputs = inferRouterOutputs<AppRouter>;

/** Screens are drawn in the browser only, so one cache per page load is enough. Pulses do the retrying. */
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { retry: false, refetchOnWindowFocus: false, gcTime: 60_000, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
});

export const client = createTRPCClient<AppRouter>({
  links: [
    splitLink({
      condition: (operation) => operation.type === 'subscription',
      true: httpSubscriptionLink({ url }),
      false: httpBatchLink({ url, maxURLLength: 8_000, maxItems: MAX_CALLS_PER_BATCH }),
    }),
  ],
});

export const api = createTRPCOptionsProxy<AppRouter>({ client, queryClient });

export function messageOf(error: unknown): string {
  if (isTRPCClientError<AppRouter>(error) && !error.data) return 'The server did not answer.';
  return error instanceof Error ? error.message : 'Something went wrong.';
}

export function statusOf(error: unknown): number | undefined {
  return isTRPCClientError<AppRouter>(error) ? error.data?.httpStatus : undefined;
}

/** The fields that the server found fault with, for showing beside them. */
export function faultsIn(error: unknown): readonly FieldFault[] {
  if (error instanceof AuthProblem) return error.faults;
  return (isTRPCClientError<AppRouter>(error) ? error.data?.faults : undefined) ?? [];
}
