import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { formatPreciseTime, Gist, InterfaceMark, type Message } from './parts';

const LANE_REM = 8.5;
const TIME_REM = 6;
/** Stands for Headroom among the lifelines. No peer has an empty name. */
const OURSELVES = '';

interface LadderProps {
  /** Oldest first. */
  messages: readonly Message[];
  openId: number | null;
  onOpen: (id: number) => void;
}

/** A sequence diagram: applications and gateways left of Headroom, and those that it reports to on the right. */
export function Ladder({ messages, openId, onOpen }: LadderProps): ReactNode {
  const peersOn = (name: Message['interface']): string[] =>
    messages.flatMap((message) => (message.interface === name ? (message.peer ?? []) : []));
  const lanes = [...new Set([...peersOn('Rx'), ...peersOn('Gx'), OURSELVES, ...peersOn('Np')])];
  const placeOf = (lane: string): number => (100 * (lanes.indexOf(lane) + 0.5)) / lanes.length;
  return (
    <div className="overflow-auto rounded-b-lg">
      <div style={{ minWidth: `${TIME_REM + lanes.length * LANE_REM}rem` }}>
        <div className="bg-surface sticky top-0 z-10 flex" style={{ paddingLeft: `${TIME_REM}rem` }}>
          {lanes.map((lane) => (
            <div key={lane} className="flex min-w-0 flex-1 justify-center px-1">
              <span
                title={lane}
                className={cn(
                  'truncate rounded-md border px-2 py-1 text-xs font-medium',
                  lane === OURSELVES ? 'border-accent/40 bg-accent/10 text-accent' : 'bg-raised',
                )}
              >
                {lane === OURSELVES ? 'Headroom' : lane}
              </span>
            </div>
          ))}
        </div>
        <div className="relative py-2">
          <div aria-hidden className="absolute inset-y-0 right-0" style={{ left: `${TIME_REM}rem` }}>
            {lanes.map((lane) => (
              <span
                key={lane}
                className="bg-line-strong/70 absolute inset-y-0 w-px"
                style={{ left: `${placeOf(lane)}%` }}
              />
            ))}
          </div>
          <ol aria-label="Messages, oldest first">
            {messages.map((message) => (
              <li key={message.id} className={cn(message.isRequest && 'not-first:mt-2')}>
                <button
                  type="button"
                  aria-pressed={message.id === openId}
                  onClick={() => onOpen(message.id)}
                  className="hover:bg-raised/60 aria-pressed:bg-accent/8 relative flex w-full items-end text-left -outline-offset-2"
                >
                  <span className="text-muted pb-0.5 pl-4 text-xs tabular-nums" style={{ width: `${TIME_REM}rem` }}>
                    {formatPreciseTime(message.at)}
                  </span>{' '}
                  <Rung message={message} ours={placeOf(OURSELVES)} theirs={placeOf(message.peer ?? OURSELVES)} />
                </button>
              </li>
            ))}
          </ol>
        </div>
      </div>
    </div>
  );
}

/** `ours` and `theirs` are the lifelines' places, in percent. An answer is dashed. */
function Rung({ message, ours, theirs }: { message: Message; ours: number; theirs: number }): ReactNode {
  const { name, direction, peer, beyond, isRequest, result } = message;
  const pointsRight = direction === 'out' ? theirs > ours : ours > theirs;
  const preposition = direction === 'out' ? 'to' : 'from';
  return (
    <span className="min-w-0 flex-1 pt-1 pb-2.5">
      <span
        className={cn(
          'relative flex flex-wrap items-center justify-center gap-x-1.5 border-b border-current px-2.5 pb-0.5 text-center text-xs',
          result?.isError ? 'text-danger' : 'text-muted',
          !isRequest && 'border-dashed',
        )}
        style={{ marginLeft: `${Math.min(ours, theirs)}%`, width: `${Math.abs(ours - theirs)}%` }}
      >
        {isRequest && <InterfaceMark name={message.interface} />} <span className="text-ink font-semibold">{name}</span>{' '}
        <span className="sr-only">
          {preposition} {peer}
        </span>{' '}
        <span className="min-w-0 wrap-anywhere">
          <Gist message={message} />
          {beyond && ` (${preposition} ${beyond})`}
        </span>
        <Play
          aria-hidden
          className={cn(
            'absolute -bottom-[5.5px] size-2.5 fill-current',
            pointsRight ? '-right-px' : 'left-0 rotate-180',
          )}
        />
      </span>
    </span>
  );
}
