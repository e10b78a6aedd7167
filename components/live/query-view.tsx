import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { formatDuration } from '@/lib/time';
import { Button } from '@/components/ui/button';
import { Notice, Skeleton } from '@/components/ui/states';
import { messageOf, statusOf } from './api';

interface QueryViewProps<Data> {
  query: UseQueryResult<Data, unknown>;
  /** The height to keep free while loading, so that nothing jumps. */
  placeholderClass?: string;
  children: (data: Data) => ReactNode;
}

/** Shows a query as what it is: loading, failed, answered, or answered some time ago and failing since. */
export function QueryView<Data>({ query, placeholderClass, children }: QueryViewProps<Data>): ReactNode {
  const { data, error, dataUpdatedAt, errorUpdatedAt, refetch } = query;
  const gone = statusOf(error) === 404;
  const retry = (
    <Button size="sm" onClick={() => void refetch()}>
      Try again
    </Button>
  );
  if (data === undefined || gone) {
    if (!error) return <Skeleton className={placeholderClass} />;
    return (
      <Notice tone={gone ? 'info' : 'danger'} className="m-4" action={gone ? undefined : retry}>
        {messageOf(error)}
      </Notice>
    );
  }
  return (
    <>
      {Boolean(error) && (
        <Notice tone="warning" className="mx-4 mb-3" action={retry}>
          {messageOf(error)} This is from {formatDuration(errorUpdatedAt - dataUpdatedAt)} before the last try.
        </Notice>
      )}
      {children(data)}
    </>
  );
}
