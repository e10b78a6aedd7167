import { Pencil, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/live/api';
import { Age, Time } from '@/components/live/time';
import { useAction } from '@/components/live/use-action';
import { Badge, type Tone } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Panel, PanelBody } from '@/components/ui/panel';
import { Notice } from '@/components/ui/states';
import { formatCount } from '@/lib/units';
import { QUANTITIES, QUANTITY_NAMES, type FeedStatus } from '@/server/services/schemas/feeds';
import { FeedDialog } from './feed-dialog';
import { spellSeconds } from './feed-form';

const STATES: Record<FeedStatus['state'], { name: string; tone: Tone }> = {
  starting: { name: 'Starting', tone: 'neutral' },
  working: { name: 'Working', tone: 'good' },
  incomplete: { name: 'Incomplete', tone: 'warning' },
  stale: { name: 'No new data', tone: 'warning' },
  failing: { name: 'Failing', tone: 'danger' },
};

export function FeedCard({ feed }: { feed: FeedStatus }): ReactNode {
  const { name, state, settings, cells, measuredAt, polledAt } = feed;
  const [dialog, setDialog] = useState<'edit' | 'remove'>();
  const close = (): void => setDialog(undefined);
  const actions = settings && (
    <div className="flex gap-1">
      <Button variant="ghost" size="icon" aria-label={`Edit ${name}`} onClick={() => setDialog('edit')}>
        <Pencil />
      </Button>
      <Button variant="ghost" size="icon" aria-label={`Remove ${name}`} onClick={() => setDialog('remove')}>
        <Trash2 />
      </Button>
    </div>
  );
  return (
    <Panel
      title={<span className="wrap-anywhere">{name}</span>}
      hint={
        <span className="flex flex-wrap items-center gap-2.5 wrap-anywhere">
          <Badge tone={STATES[state].tone}>{STATES[state].name}</Badge> {settings?.url}
        </span>
      }
      actions={actions}
    >
      <PanelBody className="flex flex-col gap-3">
        <dl className="flex flex-wrap gap-x-10 gap-y-2">
          <Fact label="Newest sample">{ago(measuredAt)}</Fact>
          <Fact label="Cells">{formatCount(cells)}</Fact>
          <Fact label="Last asked">{ago(polledAt)}</Fact>
          {settings && (
            <>
              <Fact label="Measuring period">{spellSeconds(settings.periodSeconds)}</Fact>
              <Fact label="Reads">
                {QUANTITIES.flatMap((each) => (settings.queries[each] ? QUANTITY_NAMES[each] : [])).join(' · ')}
              </Fact>
            </>
          )}
        </dl>
        <Troubles {...feed} />
      </PanelBody>
      {dialog === 'edit' && <FeedDialog feed={feed} onClose={close} />}
      {dialog === 'remove' && <RemoveDialog name={name} onClose={close} />}
    </Panel>
  );
}

function ago(time: string | null): ReactNode {
  if (time === null) return 'Never';
  return (
    <>
      <Age since={Date.parse(time)} /> ago
    </>
  );
}

function Fact({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="min-w-24">
      <dt className="text-faint text-xs">{label}</dt>
      <dd className="font-medium tabular-nums">{children}</dd>
    </div>
  );
}

function Troubles({ state, cells, problems, lastError }: FeedStatus): ReactNode {
  if (state === 'failing') return <Notice tone="danger">{lastError?.message}</Notice>;
  return (
    <>
      {state === 'stale' && (
        <Notice tone="warning">
          {cells === 0
            ? 'The server answers, but with no load for any of your cells.'
            : 'The server answers, but with nothing new. Its exporter may have stopped collecting.'}
        </Notice>
      )}
      {problems.map((problem) => (
        <Notice key={problem} tone="warning">
          {problem}
        </Notice>
      ))}
      {lastError && (
        <p className="text-faint text-xs wrap-anywhere">
          Last error, <Time at={Date.parse(lastError.at)} />: {lastError.message}
        </p>
      )}
    </>
  );
}

function RemoveDialog({ name, onClose }: { name: string; onClose: () => void }): ReactNode {
  const remove = useAction(api.feeds.remove.mutationOptions({ onSuccess: () => toast.success(`Removed ${name}`) }));
  const description =
    'Its cells and their history stay. Unless something else reports for them, they will fall silent.';
  return (
    <Dialog title={`Remove ${name}?`} description={description} onClose={onClose}>
      <ConfirmOrCancel
        onCancel={onClose}
        variant="danger"
        disabled={remove.isPending}
        onClick={() => remove.mutate({ name })}
      >
        Remove feed
      </ConfirmOrCancel>
    </Dialog>
  );
}
