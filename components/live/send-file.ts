import { MAX_UPLOAD_MIB, TOO_LARGE } from '@/server/services/schemas/imports';

const REFUSED_BY_PROXY = 'A proxy refused the file as too large.';
const NOT_SENT = 'It could not be sent. Check that it is a file, not a folder, and that the server is up.';

/** Unlike fetch, XMLHttpRequest tells how much has been sent. */
export function sendFile(
  path: string,
  file: File,
  query: Record<string, string>,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<{ id: string }> {
  if (file.size > MAX_UPLOAD_MIB * 2 ** 20) return Promise.reject(new Error(TOO_LARGE));
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', `${path}?${new URLSearchParams({ ...query, name: file.name }).toString()}`);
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
