import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { api, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Notice } from '@/components/ui/states';
import { plural } from '@/lib/units';
import type { CellSummary } from '@/server/services/network/cell-summary';

interface RemoveCellDialogProps {
  cell: CellSummary;
  onClose: () => void;
  onRemoved?: () => void;
}

export function RemoveCellDialog({ cell, onClose, onRemoved }: RemoveCellDialogProps): ReactNode {
  const { sessions } = cell.usage;
  // Given here, this still runs if a live screen has already taken the cell, and this dialog, away.
  const onSuccess = (): void => {
    toast.success(`Removed ${cell.id}`);
    onClose();
    onRemoved?.();
  };
  const remove = useAction(api.cells.remove.mutationOptions({ onSuccess }), { errorsInPlace: true });
  return (
    <Dialog
      title={`Remove ${cell.id}?`}
      description={`${sessions === 0 ? 'It has no live sessions. ' : ''}Its history stays until it expires.`}
      onClose={onClose}
    >
      <div className="flex flex-col gap-2">
        {sessions > 0 && <Notice tone="warning">This ends {plural(sessions, 'live session')} at once.</Notice>}
        {remove.error && <Notice tone="danger">{messageOf(remove.error)}</Notice>}
      </div>
      <ConfirmOrCancel
        onCancel={onClose}
        variant="danger"
        disabled={remove.isPending}
        onClick={() => remove.mutate({ cell: cell.id, endSessions: sessions > 0 })}
      >
        Remove cell
      </ConfirmOrCancel>
    </Dialog>
  );
}
