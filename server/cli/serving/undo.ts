import type { Logger } from 'pino';

export type OnStop = (undo: () => Promise<void>) => void;

/** Starts parts in order. Stopping, or a start that fails or is cancelled, undoes them in reverse. */
export async function startInOrder<Started>(
  logger: Logger,
  signal: AbortSignal | undefined,
  start: (onStop: OnStop) => Promise<Started>,
): Promise<Started & { stop(): Promise<void> }> {
  const undos: Parameters<OnStop>[0][] = [];
  const undoAll = async (): Promise<void> => {
    for (const undo of undos.toReversed()) {
      await undo().catch((error: unknown) => logger.warn({ err: error }, 'A part did not stop cleanly'));
    }
  };
  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopping ??= undoAll());
  try {
    const started = await start((undo) => {
      undos.push(undo);
      signal?.throwIfAborted();
    });
    return { ...started, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
