'use client';

import { Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { DropZone } from '@/components/ui/drop-zone';
import { Card } from '@/components/ui/panel';
import { Progress } from '@/components/ui/progress';
import { EmptyState, Notice } from '@/components/ui/states';
import { MAX_UPLOAD_MIB } from '@/server/services/schemas/imports';
import { CaptureList } from './capture-list';
import { FIRST_DRAFT, SettingsForm } from './settings-form';
import { useSendCapture } from './use-send-capture';

export function CapturesScreen(): ReactNode {
  return (
    <>
      {useHasRole('operator') && <Upload />}
      <CaptureList />
    </>
  );
}

function Upload(): ReactNode {
  const [draft, setDraft] = useState(FIRST_DRAFT);
  const { sending, error, send, cancel } = useSendCapture(draft);
  return (
    <>
      {error && <Notice tone="danger">{error}</Notice>}
      <div className="grid gap-3 lg:grid-cols-[minmax(0,1fr)_27rem]">
        {sending ? (
          <Card className="flex wrap-anywhere">
            <EmptyState
              title={sending.name}
              action={
                <>
                  <Progress label="Sending" share={sending.share} />
                  <Button size="sm" onClick={cancel}>
                    Cancel
                  </Button>
                </>
              }
            />
          </Card>
        ) : (
          <div className="flex flex-col gap-3">
            <DropZone title="Drop a packet capture here" className="flex-1" onFiles={send}>
              See which filters each UE’s uplink would teach, and how much of its real downlink they catch. pcap or
              pcapng, plain or gzipped, up to {MAX_UPLOAD_MIB} MiB. The file is not kept.
            </DropZone>
            <Card className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2 py-2.5 pr-2.5 pl-4">
              <p className="text-muted flex-1 basis-60">No capture to hand? Watch a made-up phone run out of slots.</p>
              <Button onClick={() => send('sample')}>
                <Play /> Try the sample
              </Button>
            </Card>
          </div>
        )}
        <SettingsForm draft={draft} onChange={setDraft} />
      </div>
    </>
  );
}
