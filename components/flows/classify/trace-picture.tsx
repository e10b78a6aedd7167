import { ArrowDown, ArrowUp, Ban, Split } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { protocolName } from '@/server/filters/schemas/protocols';
import { CLASSIFIER_WORDS, TOKEN_WORDS } from '@/server/flows/schemas/words';
import type { TraceQuestion } from '@/server/services/schemas/flows';
import { purposeOf, type Plane, type Trace } from '../plane';

const BOX = 'min-w-0 rounded-lg border px-3 py-2.5 wrap-anywhere';

function deciderOf({ steps, by, token }: Trace): string {
  const { trials, entry, qfi } = steps.at(-1) ?? {};
  if (by === 'TOKEN')
    return token === 'VALID' || token === 'FORGED' || token === 'EXPIRED'
      ? `Token ${TOKEN_WORDS[token]}`
      : 'Wrong token';
  if (by === 'FILTER') return `Filter ${trials?.at(-1)?.filter.precedence ?? ''}`;
  if (by === 'LABEL') return `Label QFI ${qfi ?? ''}`;
  if (by === 'MAP') return `QoS map, entry ${(entry ?? 0) + 1}`;
  return by === 'DEFAULT_BEARER' ? 'No match' : CLASSIFIER_WORDS[by];
}

/** The packet, what decided, and the session's bearers with the one that it rides. The steps say the same in words. */
export function TracePicture({
  plane,
  question,
  trace,
}: {
  plane: Plane;
  question: TraceQuestion;
  trace: Trace;
}): ReactNode {
  const { direction, header } = question;
  const carried = trace.fate === 'CARRIED';
  const [Way, Decider] = [direction === 'uplink' ? ArrowUp : ArrowDown, carried ? Split : Ban];
  const [far, farPort] =
    direction === 'uplink' ? [header?.destination, header?.destinationPort] : [header?.source, header?.sourcePort];
  return (
    <figure aria-label="Where the packet goes" className="p-4">
      <figcaption
        aria-live="polite"
        className={cn('mb-3 text-base font-semibold wrap-anywhere', !carried && 'text-danger')}
      >
        {trace.explanation}
      </figcaption>
      <div aria-hidden className="grid items-center md:grid-cols-[1fr_2.5rem_1fr_1.5rem_1.35fr]">
        <div className={cn(BOX, 'border-line-strong')}>
          <p className="flex items-center gap-1.5 text-base font-semibold">
            <Way className="text-muted size-4 shrink-0" />{' '}
            <span className="first-letter:uppercase">
              {header ? `${protocolName(header.protocol)} packet` : 'Packet'}
            </span>
          </p>
          <p className="text-muted text-xs tabular-nums">
            {direction === 'uplink' ? 'to' : 'from'} {far ?? 'the data network'}
            {farPort !== undefined && ` port ${farPort}`}
          </p>
        </div>
        <Wire lit arrow />
        <div className={cn(BOX, carried ? 'border-accent bg-accent/8' : 'border-danger bg-danger/8')}>
          <p className="flex items-center gap-1.5 text-base font-semibold">
            <Decider className={cn('size-4 shrink-0', carried ? 'text-accent' : 'text-danger')} /> {deciderOf(trace)}
          </p>
          <p className="text-muted text-xs">
            {
              {
                CARRIED: trace.policy ? `under ${trace.policy}` : `at step ${trace.steps.length}`,
                REJECTED: 'rejected',
                SHUT: 'but the downlink is shut',
              }[trace.fate]
            }
          </p>
        </div>
        <Wire lit={carried} />
        <Lanes plane={plane} bearerId={trace.bearerId} />
      </div>
    </figure>
  );
}

function Wire({ lit, arrow }: { lit: boolean; arrow?: boolean }): ReactNode {
  return (
    <div className={cn('relative mx-auto h-5 w-0.5 md:h-0.5 md:w-full', lit ? 'bg-accent' : 'bg-line')}>
      {arrow && (
        <span className="border-l-accent absolute top-1/2 -right-px -translate-y-1/2 border-y-5 border-l-8 border-y-transparent max-md:hidden" />
      )}
    </div>
  );
}

/** A trunk runs down their left side, and is lit from its middle to the chosen bearer. */
function Lanes({ plane, bearerId }: { plane: Plane; bearerId: number | null }): ReactNode {
  const { bearers } = plane;
  const chosen = bearers.findIndex(({ id }) => id === bearerId);
  const heightOf = (index: number): number => (100 * (index + 0.5)) / bearers.length;
  const trunk = (from: number, to: number, look: string): ReactNode => (
    <span
      className={cn('absolute left-0 -my-px w-0.5 max-md:hidden', look)}
      style={{ top: `${Math.min(from, to)}%`, bottom: `${100 - Math.max(from, to)}%` }}
    />
  );
  return (
    <div className="relative min-w-0">
      {trunk(heightOf(0), heightOf(bearers.length - 1), 'bg-line')}
      {chosen >= 0 && trunk(50, heightOf(chosen), 'bg-accent z-10')}
      {bearers.map((bearer, index) => (
        <div key={bearer.serial} className="flex h-9 items-center">
          <div className="w-7 shrink-0 max-md:hidden">
            <Wire lit={index === chosen} arrow={index === chosen} />
          </div>
          <p
            className={cn(
              'flex h-8 min-w-0 flex-1 items-center gap-2 rounded-md border px-3 whitespace-nowrap',
              index === chosen ? 'bg-accent-solid border-transparent text-white' : 'text-muted',
            )}
          >
            <b className="font-semibold">Bearer {bearer.id}</b>
            <span className="truncate">{purposeOf(plane, bearer)}</span>
          </p>
        </div>
      ))}
    </div>
  );
}
