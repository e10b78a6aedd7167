import { useEffect, useState } from 'react';
import { client, messageOf } from '@/components/live/api';
import { sendFile } from '@/components/live/send-file';

/** A file on this machine, or one that waits in the server's watched folder. */
export type Source = File | { readonly name: string; readonly path: string };

interface Sending {
  /** Once the server has it. */
  readonly id?: string;
  readonly error?: string;
  readonly sent: number;
}

/** Gets the file to the server, which holds it for as long as the caller is mounted. */
export function useUpload(source: Source): Sending {
  const [sending, setSending] = useState<Sending>({ sent: 0 });
  useEffect(() => {
    const leaving = new AbortController();
    const show = (news: Sending): void => {
      if (!leaving.signal.aborted) setSending(news);
    };
    const arrival =
      source instanceof File
        ? sendFile('/api/uploads', source, {}, leaving.signal, (sent) => show({ sent }))
        : client.imports.folder.open.mutate({ path: source.path });
    arrival.then(
      ({ id }) => show({ id, sent: 1 }),
      (error: unknown) => show({ error: messageOf(error), sent: 0 }),
    );
    return () => {
      leaving.abort();
      arrival.then(({ id }) => client.imports.upload.discard.mutate({ id })).catch(() => undefined);
    };
  }, [source]);
  return sending;
}
