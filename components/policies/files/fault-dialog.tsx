import type { ReactNode } from 'react';
import { faultsIn, messageOf } from '@/components/live/api';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Notice } from '@/components/ui/states';
import { plural } from '@/lib/units';

/** Why a file or a paste was turned down. */
export function FaultDialog({
  title,
  error,
  onClose,
}: {
  title: string;
  error: unknown;
  onClose: () => void;
}): ReactNode {
  const faults = faultsIn(error);
  const count = faults.length > 0 ? `Mend ${plural(faults.length, 'error')} and try again. ` : '';
  return (
    <Dialog title={title} description={`${count}Your draft is as it was.`} className="max-w-2xl" onClose={onClose}>
      {faults.length === 0 ? (
        <Notice tone="danger">{messageOf(error)}</Notice>
      ) : (
        <ul aria-label="Errors" tabIndex={0} className="max-h-80 divide-y overflow-y-auto rounded-md border">
          {faults.map(({ field, message }, index) => (
            <li key={index} className="text-muted px-3 py-1.5 wrap-anywhere">
              <strong className="text-ink font-medium">{field || 'The file'}:</strong> {message}
            </li>
          ))}
        </ul>
      )}
      <DialogActions>
        <Button onClick={onClose}>Back to the draft</Button>
      </DialogActions>
    </Dialog>
  );
}
