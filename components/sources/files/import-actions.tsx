import { Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ConfirmDialog } from '@/components/accounts/dialogs';
import { api } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { plural } from '@/lib/units';
import type { ImportView } from '@/server/services/measurements/imports';
import { isUnderWay } from '@/server/services/schemas/imports';

interface EndButtonProps {
  item: ImportView;
  compact?: boolean;
  onRemoved?: () => void;
}

/** Cancels an import that is under way, and removes one that has ended. */
export function EndButton({ item: { id, name, state, added }, compact, onRemoved }: EndButtonProps): ReactNode {
  const [confirming, setConfirming] = useState(false);
  const cancel = useAction(api.imports.cancel.mutationOptions());
  const remove = useAction(api.imports.remove.mutationOptions({ onSuccess: onRemoved }), { errorsInPlace: true });
  if (!useHasRole('operator')) return null;
  if (isUnderWay(state)) {
    return (
      <Button size={compact ? 'sm' : 'md'} disabled={cancel.isPending} onClick={() => cancel.mutate({ id })}>
        Cancel
      </Button>
    );
  }
  return (
    <>
      <Button
        variant="ghost"
        size={compact ? 'icon' : 'md'}
        aria-label={`Remove ${name}`}
        onClick={() => setConfirming(true)}
      >
        <Trash2 /> {!compact && 'Remove'}
      </Button>
      {confirming && (
        <ConfirmDialog
          title={`Remove ${name}?`}
          description={
            added > 0
              ? `This deletes the ${plural(added, 'sample')} that it added, even those that a later file also held. Its cells stay.`
              : 'It added no samples, so only this record goes.'
          }
          label="Remove"
          action={remove}
          onConfirm={() => remove.mutate({ id })}
          onClose={() => setConfirming(false)}
        />
      )}
    </>
  );
}
