import { FastForward, FlaskConical, Pause, Play, Siren, Users } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { api } from '@/components/live/api';
import { useConnection, useIsSimulated } from '@/components/live/connection';
import { useAction } from '@/components/live/use-action';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Segmented } from '@/components/ui/segmented';
import { DEMO_SPEEDS } from '@/server/services/schemas/demo';
import { SurgeDialog } from './surge-dialog';
import { useControlsDemo, useEmergencyCall } from './use-demo-actions';

const SPEEDS = DEMO_SPEEDS.map((value) => ({ value, label: `${value}×` }));
const traceTime = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short', timeZone: 'UTC' });

/** On every screen of a simulated network: says so, and holds its controls. */
export function DemoBar(): ReactNode {
  const simulated = useIsSimulated();
  const replaying = useConnection(({ pulse }) => Boolean(pulse?.demo?.replay));
  const mayControl = useControlsDemo();
  if (!simulated) return null;
  return (
    <section
      aria-label="Simulator"
      className="bg-surface top-0 z-30 flex min-h-12 flex-wrap items-center gap-x-2.5 gap-y-2 border-b px-3 py-2 lg:sticky lg:flex-nowrap lg:px-5 lg:py-0"
    >
      <Badge tone="accent">
        <FlaskConical aria-hidden /> {replaying ? 'Real load, modelled bearers' : 'Simulated'}
      </Badge>
      <p className="text-faint line-clamp-2 min-w-0 flex-1 text-xs tabular-nums">
        {replaying ? <ReplayPosition /> : 'A made-up town. The decisions are the real engine’s.'}
      </p>
      {mayControl && (
        <div className="flex flex-wrap items-center gap-1.5 max-sm:w-full sm:gap-2 lg:shrink-0">
          <Pace />
          {replaying && <SkipToPeak />}
          <Events />
        </div>
      )}
    </section>
  );
}

/** Left out on a phone, where the controls must share one row. */
function Wordy({ children }: { children: ReactNode }): ReactNode {
  return <span className="max-sm:sr-only">{children}</span>;
}

function ReplayPosition(): ReactNode {
  return useConnection(({ pulse }) => {
    const replay = pulse?.demo?.replay;
    return replay && `${replay.file} × ${replay.growth}, measured ${traceTime.format(replay.measuredAt)}`;
  });
}

function Pace(): ReactNode {
  const paused = useConnection(({ pulse }) => pulse?.demo?.paused ?? false);
  const speed = useConnection(({ pulse }) => pulse?.demo?.speed ?? 1);
  const setPace = useAction(api.demo.setPace.mutationOptions());
  return (
    <>
      <Button
        size="sm"
        variant={paused ? 'primary' : 'secondary'}
        className="sm:w-20"
        onClick={() => setPace.mutate({ paused: !paused })}
      >
        {paused ? <Play /> : <Pause />} <Wordy>{paused ? 'Resume' : 'Pause'}</Wordy>
      </Button>
      <Segmented label="Speed" value={speed} options={SPEEDS} onChange={(next) => setPace.mutate({ speed: next })} />
    </>
  );
}

function SkipToPeak(): ReactNode {
  const skip = useAction(api.demo.skipToPeak.mutationOptions());
  return (
    <Button size="sm" onClick={() => skip.mutate()}>
      <FastForward /> Skip to peak
    </Button>
  );
}

function Events(): ReactNode {
  const [choosing, setChoosing] = useState(false);
  const call = useEmergencyCall();
  return (
    <>
      <Button size="sm" onClick={() => setChoosing(true)}>
        <Users />{' '}
        <span>
          Surge<Wordy> a cell</Wordy>
        </span>
      </Button>
      <Button size="sm" disabled={call.isPending} onClick={() => call.mutate({})}>
        <Siren />{' '}
        <span>
          Emergency<Wordy> call</Wordy>
        </span>
      </Button>
      {choosing && <SurgeDialog onClose={() => setChoosing(false)} />}
    </>
  );
}
