'use client';

import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { WallControls } from '@/components/wall/wall-controls';
import type { StoredRun } from '@/server/services/lab/store';
import { STORY_CARDS } from '@/server/services/schemas/lab';
import { Player } from './player';
import { RunGate } from './run-gate';
import { Scorecard } from './scorecard';
import { SimulatedBadge } from './simulated-badge';
import { usePlayback } from './use-playback';

export function Presentation({ id }: { id: string }): ReactNode {
  return <RunGate id={id}>{(run) => <Slides run={run} />}</RunGate>;
}

/** The run, and at its end the scorecard. */
function Slides({ run }: { run: StoredRun }): ReactNode {
  const { id, inputs, outcome } = run;
  const playback = usePlayback(outcome);
  return (
    <>
      <header className="flex flex-wrap items-center gap-x-3 gap-y-1 px-1">
        <h1 className="text-xl font-semibold tracking-tight max-sm:w-full sm:text-2xl">
          {STORY_CARDS[inputs.story].title}
        </h1>
        <SimulatedBadge seed={inputs.seed} />
        <WallControls exitHref={routes.labRun(id, { t: playback.second })} />
      </header>
      <Player run={run} playback={playback} focused>
        {playback.second === outcome.seconds ? <Scorecard run={run} className="flex-1" /> : undefined}
      </Player>
    </>
  );
}
