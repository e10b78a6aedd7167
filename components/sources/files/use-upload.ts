import { useEffect, useState } from 'react';
import { client, messageOf } from '@/components/live/api';
import { MAX_UPLOAD_MIB, TOO_LARGE } from '@/server/services/schemas/imports';

const REFUSED_BY_PROXY = 'A proxy refused the file as too large.';
const NOT_SENT = 'It could not be sent. Check that it is a file, not a folder, and that the server is up.';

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
        ? send(source, leaving.signal, (sent) => show({ sent }))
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

/** Unlike fetch, XMLHttpRequest tells how much has been sent. */
function send(file: File, signal: AbortSignal, onProgress: (share: number) => void): Promise<{ id: string }> {
  if (file.size > MAX_UPLOAD_MIB * 2 ** 20) return Promise.reject(new Error(TOO_LARGE));
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', `/api/uploads?${new URLSearchParams({ name: file.name }).toString()}`);
    request.setRequestHeader('Content-Type', 'application/octet-stream');
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 0);
    request.onloadend = () => {
      const { id, detail } = (request.response ?? {}) as { id?: string; detail?: string };
      if (id) resolve({ id });
      else reject(new Error(detail ?? (request.status === 413 ? REFUSED_BY_PROXY : NOT_SENT)));
    };
    signal.addEventListener('abort', () => request.abort());
    request.send(file);
  });
}
