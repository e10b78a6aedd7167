'use client';

import { parseAsInteger, useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { Page } from '@/components/ui/page';
import { Notice } from '@/components/ui/states';
import { plural } from '@/lib/units';
import { PolicyEditor } from './policy-editor';
import { PolicySwitcher } from './policy-switcher';

export function PolicyScreen({ name }: { name: string }): ReactNode {
  const [version] = useQueryState('version', parseAsInteger);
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
  const backToActive = (
    <ButtonLink size="sm" href={routes.policy(name)}>
      Open the active version
    </ButtonLink>
  );
  return (
    <Page
      title={name}
      parent={{ href: routes.policies, label: 'Policies' }}
      aside={aside}
      actions={policies && <PolicySwitcher policies={policies} current={name} />}
    >
      {replaced && (
        <Notice action={backToActive}>
          This is an earlier version. v{shown.activeVersion} is in force; the bearer counts are today&apos;s.
        </Notice>
      )}
      <QueryView query={query} placeholderClass="h-96 p-0">
        {(detail) => <PolicyEditor key={detail.name} detail={detail} />}
      </QueryView>
    </Page>
  );
}
