import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { routes } from '@/components/domain/routes';
import { api, messageOf, queryClient } from '@/components/live/api';
import type { RunRequest } from '@/server/services/schemas/lab';

interface Starter {
  start: (request: RunRequest) => void;
  busy: boolean;
  error: string | undefined;
}

/** Starts a run and opens its page. */
export function useStartRun(): Starter {
  const router = useRouter();
  const { mutate, isPending, isSuccess, error } = useMutation(
    api.lab.start.mutationOptions({
      onSuccess: ({ id }) => {
        // An earlier try at the same run may be remembered as cancelled.
        queryClient.removeQueries(api.lab.get.queryFilter({ id }));
        router.push(routes.labRun(id));
      },
    }),
  );
  return { start: mutate, busy: isPending || isSuccess, error: error ? messageOf(error) : undefined };
}
