'use client';

import { parseAsInteger, useQueryState } from 'nuqs';
import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Badge } from '@/components/ui/badge';
import { Page } from '@/components/ui/page';
import { plural } from '@/lib/units';
import { PolicyEditor } from './policy-editor';
import { PolicySwitcher } from './policy-switcher';
import { EarlierVersionNotice } from './versions/earlier-version-notice';

export function PolicyScreen({ name }: { name: string }): ReactNode {
  const [version] = useQueryState('version', parseAsInteger);
  const [toolbar, setToolbar] = useState<HTMLElement | null>(null);
  const query = useLiveQuery(api.policies.get.queryOptions({ name, version: version ?? undefined }), { on: 'config' });
  const policies = useLiveQuery(api.policies.list.queryOptions(), { on: 'config' }).data;
  const summary = policies?.find((policy) => policy.name === name);
  const shown = query.data;
  const replaced = shown && shown.version !== shown.activeVersion;

  const aside = shown && (
    <>
      <Badge tone={replaced ? 'warning' : 'outline'}>
        v{shown.version} · {replaced ? 'Read-only' : 'Active'}
      </Badge>
      {summary && !replaced && <span className="text-faint">in force on {plural(summary.cells, 'cell')}</span>}
    </>
  );
  const actions = (
    <>
      <div ref={setToolbar} className="contents" />
      {policies && <PolicySwitcher policies={policies} current={name} />}
    </>
  );
  return (
    <Page title={name} parent={{ href: routes.policies, label: 'Policies' }} aside={aside} actions={actions}>
      {replaced && <EarlierVersionNotice detail={shown} />}
      <QueryView query={query} placeholderClass="h-96 p-0">
        {(detail) => <PolicyEditor key={detail.name} detail={detail} toolbar={toolbar} />}
      </QueryView>
    </Page>
  );
}
