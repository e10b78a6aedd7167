import { Pause, Play, SkipBack, SkipForward } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Card } from '@/components/ui/panel';
import type { StoredRun } from '@/server/services/lab/store';
import type { Caption } from '@/server/services/schemas/lab';
import { RunChart } from './run-chart';
import { gaugeOf, Sides } from './sides';
import { formatClock, type Film, type Playback } from './use-playback';

interface PlayerProps {
  run: StoredRun;
  playback: Playback;
  /** Takes the keyboard at once, for a presenter's clicker. */
  focused?: boolean;
  /** Shown in place of the two pictures. */
  children?: ReactNode;
}

export function Player({ run, playback, focused = false, children }: PlayerProps): ReactNode {
  const { second, caption } = playback;
  const gauge = gaugeOf(run);
  return (
    <>
      <CaptionNote caption={caption} />
      {children ?? <Sides run={run} second={second} />}
      <Timeline
        film={run.outcome}
        playback={playback}
        focused={focused}
        chart={gauge && <RunChart outcome={run.outcome} gauge={gauge} second={second} />}
      />
    </>
  );
}

export function CaptionNote({ caption }: { caption: Caption | undefined }): ReactNode {
  const bySide = caption?.sides;
  return (
    <div aria-live="polite" role="note" aria-label="Caption" className="min-h-19 shrink-0 px-1 max-sm:min-h-36">
      <p className="text-faint">
        <b className="text-accent font-semibold">{caption?.title}</b> at {formatClock(caption?.second ?? 0)}
      </p>
      <div className="text-base font-medium tracking-tight text-pretty sm:text-lg sm:leading-6.5">
        <p className={cn(bySide && 'sm:sr-only')}>{caption?.text}</p>
        {bySide && (
          <div aria-hidden className="grid grid-cols-2 gap-5 max-sm:hidden">
            {bySide.map((text) => (
              <p key={text}>{text}</p>
            ))}
          </div>
        )}
      </div>
    </div>
  );
}

interface TimelineProps extends Pick<PlayerProps, 'playback' | 'focused'> {
  film: Film;
  chart?: ReactNode;
}

export function Timeline({ film, playback, focused, chart }: TimelineProps): ReactNode {
  const { second, playing, caption, toggle, seek, skip } = playback;
  const { seconds, frameSeconds, captions } = film;
  const placeOf = (at: number): { left: string } => ({ left: `${(100 * at) / seconds}%` });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'PageDown' || event.key === 'PageUp') skip(event.key === 'PageDown' ? 'on' : 'back');
    else if (event.key === ' ' && event.target instanceof HTMLInputElement) toggle();
    else return;
    event.preventDefault();
  };
  return (
    <Card
      role="group"
      aria-label="Timeline"
      onKeyDown={onKeyDown}
      className="flex shrink-0 gap-x-6 gap-y-2 py-2.5 pr-6 pl-4 max-sm:flex-col max-sm:pl-6"
    >
      <div className="flex items-center justify-center gap-x-3 gap-y-1.5 sm:flex-col">
        <div className="flex items-center gap-1">
          <Button
            variant="ghost"
            size="icon"
            aria-label="Previous caption"
            title="Page Up"
            onClick={() => skip('back')}
          >
            <SkipBack />
          </Button>
          <Button variant="primary" className="w-21" onClick={toggle}>
            {playing ? <Pause /> : <Play />} {playing ? 'Pause' : 'Play'}
          </Button>
          <Button variant="ghost" size="icon" aria-label="Next caption" title="Page Down" onClick={() => skip('on')}>
            <SkipForward />
          </Button>
        </div>
        <p className="text-faint text-xs tabular-nums">
          <b className="text-ink font-semibold">{formatClock(second)}</b> of {formatClock(seconds)}
        </p>
      </div>
      <div className="min-w-0 flex-1">
        <div className={cn('group relative', chart ? 'h-18' : 'h-6')}>
          {chart}
          <div className="bg-line absolute inset-x-0 bottom-0 h-1">
            <div className="bg-accent-solid h-full" style={{ width: placeOf(second).left }} />
          </div>
          <div className="bg-accent-solid absolute inset-y-0 w-0.5 -translate-x-1/2" style={placeOf(second)}>
            <div className="bg-accent-solid outline-accent absolute -bottom-1 left-1/2 size-3 -translate-x-1/2 rounded-full outline-offset-2 group-has-focus-visible:outline-2" />
          </div>
          <input
            type="range"
            aria-label="Time"
            aria-valuetext={formatClock(second)}
            autoFocus={focused}
            max={seconds}
            step={frameSeconds}
            value={second}
            onChange={(event) => seek(event.target.valueAsNumber)}
            className="absolute -inset-x-2 inset-y-0 h-full w-[calc(100%+1rem)] cursor-ew-resize opacity-0"
          />
        </div>
        <div className="relative mt-1.5 h-6">
          {captions.map((each, index) => (
            <button
              key={index}
              type="button"
              title={each.title}
              aria-label={`Caption ${index + 1}: ${each.title}`}
              aria-current={each === caption}
              style={placeOf(each.second)}
              onClick={() => seek(each.second)}
              className="bg-raised text-muted hover:text-ink aria-[current=true]:bg-accent-solid absolute size-6 -translate-x-1/2 rounded-full border text-xs font-medium aria-[current=true]:z-10 aria-[current=true]:text-white"
            >
              {index + 1}
            </button>
          ))}
        </div>
      </div>
    </Card>
  );
}
