import { parseAsInteger, useQueryState } from 'nuqs';
import { useEffect, useState } from 'react';
import type { Caption, RunOutcome } from '@/server/services/schemas/lab';

/** How long any run takes to play, apart from the rests in which captions are read. */
const PLAYING_MS = 20_000;
const READING_MS_PER_LETTER = 35;

export type Film = Pick<RunOutcome, 'seconds' | 'frameSeconds' | 'captions'>;

export interface Playback {
  readonly second: number;
  readonly playing: boolean;
  /** The last one reached. */
  readonly caption: Caption | undefined;
  readonly toggle: () => void;
  readonly seek: (second: number) => void;
  readonly skip: (direction: 'back' | 'on') => void;
}

/** "4:05". */
export function formatClock(second: number): string {
  return `${Math.floor(second / 60)}:${String(second % 60).padStart(2, '0')}`;
}

/** The place in a run. The address holds it whenever the run stands still. */
export function usePlayback({ seconds, frameSeconds, captions }: Film): Playback {
  const [stoppedAt, setStoppedAt] = useQueryState('t', parseAsInteger.withDefault(0));
  const [moving, setMoving] = useState<{ second: number; restMs: number }>();
  const second = moving?.second ?? frameSeconds * Math.floor(Math.min(seconds, Math.max(0, stoppedAt)) / frameSeconds);

  useEffect(() => {
    if (!moving) return;
    const next = moving.second + frameSeconds;
    const step = (): void => {
      const letters = captions.find((caption) => caption.second === next)?.text.length ?? 0;
      if (next >= seconds) void setStoppedAt(seconds);
      setMoving(next < seconds ? { second: next, restMs: letters * READING_MS_PER_LETTER } : undefined);
    };
    const timer = setTimeout(step, moving.restMs + (PLAYING_MS * frameSeconds) / seconds);
    return () => clearTimeout(timer);
  }, [moving, captions, frameSeconds, seconds, setStoppedAt]);

  const seek = (to: number): void => {
    setMoving(undefined);
    void setStoppedAt(to);
  };
  const marks = captions.map((caption) => caption.second);
  return {
    second,
    playing: moving !== undefined,
    caption: captions.findLast((caption) => caption.second <= second),
    seek,
    toggle: () => (moving ? seek(second) : setMoving({ second: second < seconds ? second : 0, restMs: 0 })),
    skip: (direction) =>
      seek(
        direction === 'on' ? (marks.find((at) => at > second) ?? seconds) : (marks.findLast((at) => at < second) ?? 0),
      ),
  };
}
