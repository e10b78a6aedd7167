import { Archive, ArchiveRestore, Check } from 'lucide-react';
import { useState, type MouseEvent, type ReactNode } from 'react';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import type { AlarmItem } from '@/server/services/alarms/listing';
import { nameOf } from './alarm-parts';
import { ShelveDialog } from './shelve-dialog';
import { useHandling } from './use-handling';

interface AlarmActionsProps {
  alarms: readonly AlarmItem[];
  size?: 'sm' | 'md';
  onDone?: () => void;
}

/** Whatever an operator can do to these alarms. */
export function AlarmActions({ alarms, size, onDone }: AlarmActionsProps): ReactNode {
  const operator = useHasRole('operator');
  const acknowledge = useHandling('acknowledge', onDone);
  const unshelve = useHandling('unshelve', onDone);
  const [shelving, setShelving] = useState<readonly AlarmItem[]>();
  const open = operator ? alarms.filter(({ clearedAt }) => clearedAt === null) : [];
  return (
    <>
      {open.some(({ acknowledged }) => !acknowledged) && (
        <Button variant="primary" size={size} disabled={acknowledge.isPending} onClick={() => acknowledge.apply(open)}>
          <Check /> Acknowledge
        </Button>
      )}
      {open.some(({ shelved }) => !shelved) && (
        <Button size={size} onClick={() => setShelving(open)}>
          <Archive /> Shelve
        </Button>
      )}
      {open.some(({ shelved }) => shelved) && (
        <Button size={size} disabled={unshelve.isPending} onClick={() => unshelve.apply(open)}>
          <ArchiveRestore /> Unshelve
        </Button>
      )}
      {shelving && <ShelveDialog alarms={shelving} onClose={() => setShelving(undefined)} onShelved={onDone} />}
    </>
  );
}

/** For one row among several. */
export function AcknowledgeButton({ alarm }: { alarm: AlarmItem }): ReactNode {
  const { isPending, apply } = useHandling('acknowledge');
  const acknowledge = ({ currentTarget }: MouseEvent<HTMLElement>): void => {
    // The button is about to go. Focus lost with it would leave the list held, with nothing to release it.
    currentTarget.closest<HTMLElement>('[tabindex="0"]')?.focus({ preventScroll: true });
    apply([alarm]);
  };
  return (
    <Button size="sm" aria-label={`Acknowledge ${nameOf(alarm)}`} disabled={isPending} onClick={acknowledge}>
      Acknowledge
    </Button>
  );
}
