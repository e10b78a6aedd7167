import { Check, Copy } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { messageOf } from '@/components/live/api';
import { Button } from '@/components/ui/button';
import { ConfirmOrCancel, Dialog, DialogActions } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/form';
import { Notice } from '@/components/ui/states';

interface DialogBasics {
  title: string;
  description: string;
  onClose: () => void;
}

export function FormButtons({
  label,
  busy,
  onClose,
}: {
  label: string;
  busy: boolean;
  onClose: () => void;
}): ReactNode {
  return (
    <ConfirmOrCancel onCancel={onClose} type="submit" disabled={busy}>
      {label}
    </ConfirmOrCancel>
  );
}

interface ConfirmDialogProps extends DialogBasics {
  label: string;
  action: { isPending: boolean; error: unknown };
  onConfirm: () => void;
}

export function ConfirmDialog({ label, action, onConfirm, ...dialog }: ConfirmDialogProps): ReactNode {
  return (
    <Dialog {...dialog}>
      {Boolean(action.error) && <Notice tone="danger">{messageOf(action.error)}</Notice>}
      <ConfirmOrCancel onCancel={dialog.onClose} variant="danger" disabled={action.isPending} onClick={onConfirm}>
        {label}
      </ConfirmOrCancel>
    </Dialog>
  );
}

/** Shows a link or a token for the only time. */
export function SecretDialog({
  label,
  secret,
  ...dialog
}: DialogBasics & { label: string; secret: string }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<'copied' | 'selected'>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(secret);
      setOutcome('copied');
    } catch {
      // Pages served over plain HTTP have no clipboard.
      input.current?.select();
      setOutcome('selected');
    }
  };
  const hint =
    outcome === 'selected' ? 'It is selected: copy it with the keyboard.' : 'Copy it now. It is not shown again.';
  return (
    <Dialog {...dialog} className="max-w-xl">
      <Field label={label} hint={hint}>
        {(control) => (
          <div className="flex gap-2">
            <Input
              {...control}
              ref={input}
              readOnly
              value={secret}
              onFocus={({ target }) => target.select()}
              className="font-mono text-xs"
            />
            <Button onClick={() => void copy()} className="w-22">
              {outcome === 'copied' ? <Check /> : <Copy />} {outcome === 'copied' ? 'Copied' : 'Copy'}
            </Button>
          </div>
        )}
      </Field>
      <DialogActions>
        <Button variant="primary" onClick={dialog.onClose}>
          Done
        </Button>
      </DialogActions>
    </Dialog>
  );
}
