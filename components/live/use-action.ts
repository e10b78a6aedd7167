import { useMutation, type UseMutationOptions, type UseMutationResult } from '@tanstack/react-query';
import { toast } from 'sonner';
import { messageOf, queryClient } from './api';

/**
 * A mutation after which every screen is current, held lists too. A failure becomes a toast, unless the caller
 * shows it in place.
 */
export function useAction<Data, Failure, Input>(
  options: UseMutationOptions<Data, Failure, Input>,
  { errorsInPlace = false } = {},
): UseMutationResult<Data, Failure, Input> {
  return useMutation({
    ...options,
    onError: (error) => {
      if (!errorsInPlace) toast.error(messageOf(error));
    },
    onSettled: () => void queryClient.invalidateQueries(),
  });
}
