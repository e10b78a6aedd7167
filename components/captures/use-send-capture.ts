import { useRouter } from 'next/navigation';
import { useEffect, useRef, useState } from 'react';
import { routes } from '@/components/domain/routes';
import { client, messageOf } from '@/components/live/api';
import { sendFile } from '@/components/live/send-file';
import { SAMPLE_CAPTURE } from '@/server/services/schemas/captures';
import { faultsInDraft, type Draft } from './settings-form';

interface Status {
  readonly sending?: { readonly name: string; readonly share: number };
  readonly error?: string;
}

interface Sender extends Status {
  readonly send: (files: readonly File[] | 'sample') => void;
  readonly cancel: () => void;
}

/** Gets a capture to the server, and opens its page. */
export function useSendCapture(draft: Draft): Sender {
  const router = useRouter();
  const [status, setStatus] = useState<Status>({});
  const current = useRef<AbortController>(undefined);
  useEffect(() => () => current.current?.abort(), []);

  const send: Sender['send'] = (files) => {
    if (files.length === 0) return;
    if (files !== 'sample' && files.length > 1) return setStatus({ error: 'Choose one capture at a time.' });
    if (Object.keys(faultsInDraft(draft)).length > 0) return setStatus({ error: 'Correct the marked settings first.' });
    const file = files === 'sample' ? undefined : files[0];
    const { signal } = (current.current = new AbortController());
    const show = (share: number): void => setStatus({ sending: { name: file?.name ?? SAMPLE_CAPTURE, share } });
    show(0);
    const arrival = file
      ? sendFile('/api/uploads/captures', file, draft, signal, show)
      : client.captures.sample.mutate(draft, { signal });
    arrival.then(
      ({ id }) => router.push(routes.capture(id)),
      (error: unknown) => setStatus(signal.aborted ? {} : { error: messageOf(error) }),
    );
  };
  return { ...status, send, cancel: () => current.current?.abort() };
}
