'use client';

import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { KeysPanel } from './keys-panel';
import { MapPanels } from './map-panels';
import { PoliciesPanel } from './policies-panel';
import { ProfilesPanel } from './profiles-panel';
import { SettingsPanel } from './settings-panel';

export function MapsScreen(): ReactNode {
  const query = useLiveQuery(api.flows.rules.queryOptions(), { on: 'flows', restMs: 3_000 });
  return (
    <QueryView query={query} placeholderClass="h-[70dvh] p-0">
      {({ rules }) => (
        <>
          <MapPanels rules={rules} />
          <PoliciesPanel rules={rules} />
          <ProfilesPanel rules={rules} />
          <div className="grid gap-3 lg:grid-cols-[3fr_2fr]">
            <SettingsPanel rules={rules} />
            <KeysPanel />
          </div>
        </>
      )}
    </QueryView>
  );
}
