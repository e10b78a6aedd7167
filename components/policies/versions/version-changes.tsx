import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { describeChanges } from '@/server/services/schemas/policy-changes';
import { ChangeList } from './change-list';

/** What going from one stored version to another changes. */
export function VersionChanges({ name, from, to }: { name: string; from: number; to: number }): ReactNode {
  const before = useQuery(api.policies.get.queryOptions({ name, version: from }));
  const after = useQuery(api.policies.get.queryOptions({ name, version: to }));
  return (
    <QueryView query={before} placeholderClass="h-10 p-0">
      {(earlier) => (
        <QueryView query={after} placeholderClass="h-10 p-0">
          {(later) => <ChangeList changes={describeChanges(earlier.policy, later.policy)} />}
        </QueryView>
      )}
    </QueryView>
  );
}
