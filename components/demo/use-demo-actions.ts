import type { UseMutationResult } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { toast } from 'sonner';
import { routes } from '@/components/domain/routes';
import { api, type Outputs } from '@/components/live/api';
import { useIsSimulated } from '@/components/live/connection';
import { useAction } from '@/components/live/use-action';
import { useHasRole } from '@/components/live/use-role';

type FlowOutcome = Outputs['demo']['requestFlow'];

export function useControlsDemo(): boolean {
  const operator = useHasRole('operator');
  return useIsSimulated() && operator;
}

export function announceFlow(what: string, { outcome, explanation }: FlowOutcome): void {
  if (outcome === 'ok') toast.success(`${what} admitted`, { description: explanation });
  else toast.error(`${what} refused`, { description: explanation });
}

export function useSurge(): UseMutationResult<unknown, unknown, { cell: string }> {
  return useAction(
    api.demo.surge.mutationOptions({ onSuccess: (_, { cell }) => toast(`A crowd has arrived in ${cell}`) }),
  );
}

/** Goes to the caller's page, where one sees how the call got through. */
export function useEmergencyCall(): UseMutationResult<FlowOutcome, unknown, { ueRef?: string; cell?: string }> {
  const router = useRouter();
  return useAction(
    api.demo.emergencyCall.mutationOptions({
      onSuccess: (outcome) => {
        announceFlow('Emergency call', outcome);
        router.push(routes.subscriber(outcome.ueRef));
      },
    }),
  );
}
