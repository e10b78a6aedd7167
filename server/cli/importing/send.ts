import { open, type FileHandle } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@/lib/input-error';
import type { ImportAnswer } from '@/server/api/rest/imports';
import { readFault } from '@/server/files/bytes';
import type { MeasurementFile } from '@/server/measurements';
import { isUnderWay, MAX_UPLOAD_MIB, TOO_LARGE } from '@/server/services/schemas/imports';
import type { Mapping, Question } from '@/server/services/schemas/mapping';
import { refuseQuestions } from '../import-flags';
import { ProgressLine } from './progress';
import { call, type Remote } from './remote';

const POLL_MS = 150;
const CANCELLED = 'The import was cancelled, and nothing was stored.';

/** Uploads the file and follows its import to the end. Ctrl-C cancels either. */
export async function sendFile(server: Remote, file: MeasurementFile, mapping: Mapping): Promise<ImportAnswer> {
  const { handle, size } = await openFile(file.path);
  const progress = new ProgressLine();
  const interrupt = new AbortController();
  // npm passes on a Ctrl-C that the terminal has already delivered, so the second must not end the program.
  const onSignal = (): void => interrupt.abort();
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, onSignal);
  const giveUp = new AbortController();
  interrupt.signal.addEventListener('abort', () => setTimeout(() => giveUp.abort(), 5_000).unref());

  async function* bytes(): AsyncGenerator<Uint8Array> {
    let sent = 0;
    for await (const chunk of handle.createReadStream() as AsyncIterable<Buffer>) {
      // Once the last byte has left, only the server can cancel.
      interrupt.signal.throwIfAborted();
      progress.show('Sending', size > 0 ? (sent += chunk.length) / size : undefined);
      yield chunk;
    }
  }

  try {
    const { signal } = giveUp;
    const query = new URLSearchParams({ name: file.name, mapping: JSON.stringify(mapping), wait: 'false' });
    const upload = { method: 'POST', body: bytes(), duplex: 'half', signal } as unknown as RequestInit;
    let answer = await call<ImportAnswer>(server, `/imports?${query.toString()}`, upload).catch((error: unknown) => {
      throw interrupt.signal.aborted && !signal.aborted ? new Error(CANCELLED) : error;
    });
    while (isUnderWay(answer.state)) {
      if (answer.state === 'waiting') progress.show('Waiting for other imports');
      else progress.show('Importing', answer.progress);
      await sleep(POLL_MS);
      answer = interrupt.signal.aborted
        ? await call(server, `/imports/${answer.id}/cancel`, { method: 'POST', signal })
        : await call(server, `/imports/${answer.id}`, { signal });
    }
    return requireDone(answer);
  } finally {
    progress.clear();
    for (const signal of ['SIGINT', 'SIGTERM']) process.off(signal, onSignal);
    await handle.close();
  }
}

async function openFile(path: string): Promise<{ handle: FileHandle; size: number }> {
  const handle = await open(path).catch((error: unknown) => {
    throw new InputError(`${path}: ${readFault(error)}`);
  });
  const stats = await handle.stat();
  if (!stats.isDirectory() && stats.size <= MAX_UPLOAD_MIB * 2 ** 20) return { handle, size: stats.size };
  await handle.close();
  throw new InputError(stats.isDirectory() ? `${path}: it is a folder, not a file` : TOO_LARGE);
}

function requireDone(answer: ImportAnswer): ImportAnswer {
  const { state, name, message, questions } = answer;
  if (state === 'done') return answer;
  if (state !== 'refused') throw new Error(message ?? CANCELLED);
  refuseQuestions({ questions: questions.map((question) => ({ ...question, choices: [] }) as Question) }, name);
  throw new InputError(`${name}: ${message ?? 'the file was refused'}`);
}
