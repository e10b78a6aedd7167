'use client';

import type { ReactNode } from 'react';
import { QueryView } from '@/components/live/query-view';
import { AutoReliefPanel } from '@/components/policies/auto-relief-panel';
import { BrakePanel } from './brake-panel';
import { ObservePanel } from './observe-panel';
import { useControls } from './use-controls';

export function NetworkSettings(): ReactNode {
  return (
    <QueryView query={useControls()} placeholderClass="h-72 p-0">
      {(controls) => (
        <>
          <ObservePanel observeAll={controls.observeAll} />
          <BrakePanel controls={controls} />
          <AutoReliefPanel />
        </>
      )}
    </QueryView>
  );
}
