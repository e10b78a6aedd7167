import { Smartphone } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { type App, fateOf, type Reply, type ReplyFate } from '@/server/services/schemas/learning-story';

export const APP_COLOURS: Record<App, string> = {
  call: 'var(--series-2)',
  work: 'var(--series-1)',
  browsing: 'var(--ink-faint)',
};

/** How long a reply is drawn for, as it crosses the lane. */
const CROSSING_MS = 10_000;
const ROWS = 4;

/** Each has its own shape, so that colour is never the only sign. */
const SHAPES: Record<ReplyFate, ReactNode> = {
  right: <circle r="3.6" fill="currentColor" />,
  missed: <circle r="3.1" fill="none" stroke="currentColor" strokeWidth="1.5" />,
  stray: <path d="M0-4.8 4.8 0 0 4.8-4.8 0Z" fill="var(--warning)" />,
  ordinary: <circle r="2" fill="currentColor" />,
};

export function ReplyMark({ fate, colour }: { fate: ReplyFate; colour: string }): ReactNode {
  return (
    <svg aria-hidden viewBox="-5 -5 10 10" className="size-2 shrink-0 sm:size-2.5" style={{ color: colour }}>
      {SHAPES[fate]}
    </svg>
  );
}

/** Replies come in from the left and travel to the phone. */
export function Lane({ replies, now, moving }: { replies: readonly Reply[]; now: number; moving: boolean }): ReactNode {
  return (
    <div aria-hidden className="bg-raised/60 flex h-12 items-center rounded-md">
      <div className="relative h-full flex-1 overflow-hidden">
        {replies.map(
          (reply, index) =>
            now - reply.ms < CROSSING_MS && (
              <div
                key={index}
                className={cn(
                  'absolute -translate-1/2',
                  moving && 'ease-linear motion-safe:transition-[left] motion-safe:duration-200',
                )}
                style={{
                  left: `${(100 * (now - reply.ms)) / CROSSING_MS}%`,
                  top: `${(100 * (1 + (index % ROWS))) / (ROWS + 1)}%`,
                }}
              >
                <ReplyMark fate={fateOf(reply)} colour={APP_COLOURS[reply.app]} />
              </div>
            ),
        )}
      </div>
      <Smartphone className="text-faint mx-1 size-4 shrink-0 sm:mx-2 sm:size-5" />
    </div>
  );
}
