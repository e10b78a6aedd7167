import { toast } from 'sonner';
import { api } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { plural } from '@/lib/units';

/** Says what really happened: an alarm may clear, or a colleague get to it, between the look and the click. */
export function announceHandled(verb: string, changed: readonly number[]): void {
  if (changed.length > 0) toast.success(`${verb} ${plural(changed.length, 'alarm')}`);
  else toast.info('Nothing to do: it had cleared, or someone got there first.');
}

const VERBS = { acknowledge: 'Acknowledged', unshelve: 'Unshelved' };

export function useHandling(
  action: keyof typeof VERBS,
  onDone?: () => void,
): { isPending: boolean; apply: (alarms: readonly { id: number }[]) => void } {
  const onSuccess = ({ changed }: { changed: number[] }): void => {
    announceHandled(VERBS[action], changed);
    onDone?.();
  };
  const { isPending, mutate } = useAction(api.alarms[action].mutationOptions({ onSuccess }));
  return { isPending, apply: (alarms) => mutate({ ids: alarms.map(({ id }) => id) }) };
}
