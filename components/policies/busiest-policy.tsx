'use client';

import { useRouter } from 'next/navigation';
import { useEffect, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Page } from '@/components/ui/page';
import { Skeleton } from '@/components/ui/states';

const PLACEHOLDER = 'h-96 p-0';

/** Moves on to the policy with the most cells, so that the address always says which one is being edited. */
export function BusiestPolicy(): ReactNode {
  const router = useRouter();
  const query = useLiveQuery(api.policies.list.queryOptions(), { on: 'config' });
  const name = query.data?.[0]?.name;
  useEffect(() => {
    if (name !== undefined) router.replace(routes.policy(name));
  }, [name, router]);
  return (
    <Page title="Policies">
      <QueryView query={query} placeholderClass={PLACEHOLDER}>
        {() => <Skeleton className={PLACEHOLDER} />}
      </QueryView>
    </Page>
  );
}
