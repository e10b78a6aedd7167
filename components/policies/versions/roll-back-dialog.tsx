import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { routes } from '@/components/domain/routes';
import { api, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Form } from '@/components/ui/form';
import { Notice } from '@/components/ui/states';
import type { PolicyRef } from '@/server/engine';
import type { PolicyDetail } from '@/server/services/policies/versions';
import { NoteInput } from '../note-input';
import { VersionChanges } from './version-changes';

export function RollBackDialog({ detail, onClose }: { detail: PolicyDetail; onClose: () => void }): ReactNode {
  const { name, version } = detail;
  const router = useRouter();
  const [note, setNote] = useState('');
  // It stays as it was when the dialog opened, so that a save made meanwhile is a conflict.
  const [baseVersion] = useState(detail.activeVersion);
  const onSuccess = (saved: PolicyRef): void => {
    toast.success(`${name} v${saved.version} is active`);
    router.push(routes.policy(name));
    onClose();
  };
  const rollBack = useAction(api.policies.rollBack.mutationOptions({ onSuccess }), { errorsInPlace: true });
  return (
    <Dialog
      title={`Roll back to v${version}`}
      description={`It becomes v${baseVersion + 1} and acts at once. v${baseVersion} is kept.`}
      className="max-w-xl"
      onClose={onClose}
    >
      <Form
        className="flex flex-col gap-3"
        onSubmit={() => rollBack.mutate({ name, version, baseVersion, note: note.trim() })}
      >
        <VersionChanges name={name} from={baseVersion} to={version} />
        <NoteInput note={note} onNote={setNote} />
        {rollBack.error && <Notice tone="danger">{messageOf(rollBack.error)}</Notice>}
        <ConfirmOrCancel onCancel={onClose} type="submit" disabled={rollBack.isPending}>
          Roll back
        </ConfirmOrCancel>
      </Form>
    </Dialog>
  );
}
