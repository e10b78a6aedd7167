import type { ReactNode } from 'react';
import { faultsIn, messageOf, statusOf } from '@/components/live/api';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import type { PolicyDetail } from '@/server/services/policies/versions';

interface ConflictNoticeProps {
  active: PolicyDetail;
  baseVersion: number;
  /** A save has been tried, and turned down. */
  refused: boolean;
  onRebase: () => void;
}

export function ConflictNotice({ active, baseVersion, refused, onRebase }: ConflictNoticeProps): ReactNode {
  const { version, versions } = active;
  const note = versions[0]?.note;
  return (
    <Notice tone={refused ? 'danger' : 'warning'}>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-2">
        <p className="flex-1 basis-64">
          {refused && <strong className="font-semibold">Not saved. </strong>}
          Somebody saved v{version}
          {note && ` (“${note}”)`} while you were editing v{baseVersion}. Your edits are still here.
        </p>
        <Button size="sm" onClick={onRebase}>
          Move my edits onto v{version}
        </Button>
      </div>
    </Notice>
  );
}

export function FailureNotice({ error }: { error: unknown }): ReactNode {
  const faults = faultsIn(error).map(({ message }) => `${message.charAt(0).toUpperCase()}${message.slice(1)}.`);
  return (
    <Notice tone="danger">
      {/* With no answer, nobody knows whether it was stored. */}
      {statusOf(error) !== undefined && <strong className="font-semibold">Not saved. </strong>}
      {faults.join(' ') || messageOf(error)} Your edits are still here.
    </Notice>
  );
}
