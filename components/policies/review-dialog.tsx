import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Form } from '@/components/ui/form';
import { Notice } from '@/components/ui/states';
import { plural } from '@/lib/units';
import type { Policy } from '@/server/engine';
import type { Preview } from '@/server/services/policies/preview';
import type { PolicyDetail } from '@/server/services/policies/versions';
import { describeChanges } from '@/server/services/schemas/policy-changes';
import { NoteInput } from './note-input';
import { ChangeList } from './versions/change-list';
import { WarningLine } from './warning-line';

interface ReviewDialogProps {
  active: PolicyDetail;
  policy: Policy;
  /** Undefined until it is known for this very draft. */
  preview: Preview | undefined;
  note: string;
  onNote: (note: string) => void;
  onSave: () => void;
  onClose: () => void;
}

export function ReviewDialog({ active, policy, preview, note, onNote, onSave, onClose }: ReviewDialogProps): ReactNode {
  const reach = preview && ` It acts at once on ${plural(preview.bearers, 'live bearer')}.`;
  return (
    <Dialog
      title="Review the draft"
      description={`What would change from v${active.version}.${reach ?? ''}`}
      className="max-w-xl"
      onClose={onClose}
    >
      <Form
        className="flex flex-col gap-3"
        onSubmit={() => {
          onClose();
          onSave();
        }}
      >
        <ChangeList changes={describeChanges(active.policy, policy)} />
        {preview?.stranded && <Notice tone="danger">{preview.stranded}</Notice>}
        {preview?.warnings.map((warning, index) => (
          <WarningLine key={index} warning={warning} named />
        ))}
        <NoteInput note={note} onNote={onNote} />
        <DialogActions>
          <Button onClick={onClose}>Keep editing</Button>
          <Button type="submit" variant="primary">
            Activate as v{active.version + 1}
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}
