import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { formatPreciseTime, Gist, InterfaceMark, type Message } from './parts';

const LANE_REM = 5.75;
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
    // Reversed, so that it opens at the newest message and stays there.
    <div className="flex flex-col-reverse overflow-auto rounded-b-lg">
      <div className="shrink-0" style={{ minWidth: `${TIME_REM + lanes.length * LANE_REM}rem` }}>
        <div className="bg-surface sticky top-0 z-10 flex" style={{ paddingLeft: `${TIME_REM}rem` }}>
          {lanes.map((lane) => (
            <div key={lane} className="flex min-w-0 flex-1 justify-center px-px">
              <span
                title={lane}
                className={cn(
                  'truncate rounded-md border px-1.5 py-1 text-xs font-medium',
                  lane === OURSELVES ? 'border-accent/40 bg-accent/10 text-accent' : 'bg-raised',
                )}
              >
                {lane === OURSELVES ? 'Headroom' : shortName(lane, lanes)}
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
                  className="group hover:bg-raised/60 aria-pressed:bg-accent/8 relative flex w-full items-end text-left -outline-offset-2"
                >
                  <span className="text-muted pb-0.5 pl-4 text-xs tabular-nums" style={{ width: `${TIME_REM}rem` }}>
                    {formatPreciseTime(message.at)}
                  </span>{' '}
                  <Rung
                    message={message}
                    ours={placeOf(OURSELVES)}
                    theirs={placeOf(message.peer ?? OURSELVES)}
                    lane={100 / lanes.length}
                  />
                </button>
              </li>
            ))}
          </ol>
        </div>
      </div>
    </div>
  );
}

/** A host's first label, unless another lifeline shares it. */
function shortName(host: string, lanes: readonly string[]): string {
  const [label = host] = host.split('.');
  return lanes.filter((other) => other.split('.')[0] === label).length > 1 ? host : label;
}

interface RungProps {
  message: Message;
  /** The places of the two lifelines, and the width of a lane, in percent. */
  ours: number;
  theirs: number;
  lane: number;
}

/** An answer is dashed. The label may overhang its arrow by half a lane at each end. */
function Rung({ message, ours, theirs, lane }: RungProps): ReactNode {
  const { name, direction, peer, beyond, isRequest, result } = message;
  const [left, width] = [Math.min(ours, theirs), Math.abs(ours - theirs)];
  const pointsRight = direction === 'out' ? theirs > ours : ours > theirs;
  const preposition = direction === 'out' ? 'to' : 'from';
  return (
    <span className="min-w-0 flex-1 pt-1 pb-2.5">
      <span
        className="block pb-1 text-center text-xs"
        style={{ marginLeft: `${left - lane / 2}%`, width: `${width + lane}%` }}
      >
        <span className="bg-surface rounded-xs box-decoration-clone px-1 wrap-anywhere group-hover:bg-transparent group-aria-pressed:bg-transparent">
          {isRequest && <InterfaceMark name={message.interface} />} <span className="font-semibold">{name}</span>{' '}
          <span className="sr-only">
            {preposition} {peer}
          </span>{' '}
          <Gist message={message} />
          {beyond && <span className="text-muted">{` (${preposition} ${beyond})`}</span>}
        </span>
      </span>
      <span
        aria-hidden
        className={cn(
          'relative block border-b border-current',
          result?.isError ? 'text-danger' : 'text-muted',
          !isRequest && 'border-dashed',
        )}
        style={{ marginLeft: `${left}%`, width: `${width}%` }}
      >
        <Play
          className={cn(
            'absolute -bottom-[5.5px] size-2.5 fill-current',
            pointsRight ? '-right-px' : 'left-0 rotate-180',
          )}
        />
      </span>
    </span>
  );
}
