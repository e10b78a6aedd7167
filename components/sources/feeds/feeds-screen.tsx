'use client';

import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { api } from '@/components/live/api';
import { useIsSimulated } from '@/components/live/connection';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { SourcesPage } from '../sources-page';
import { FeedCard } from './feed-card';
import { FeedDialog } from './feed-dialog';

export function FeedsScreen(): ReactNode {
  const administrator = useHasRole('administrator');
  const simulated = useIsSimulated();
  const [adding, setAdding] = useState(false);
  const query = useLiveQuery(api.feeds.list.queryOptions(), { on: 'sources', restMs: 1_000 });
  const addButton = administrator && !simulated && (
    <Button variant="primary" onClick={() => setAdding(true)}>
      <Plus /> Add a feed
    </Button>
  );
  return (
    <SourcesPage actions={Boolean(query.data?.length) && addButton}>
      <QueryView query={query} placeholderClass="h-64 p-0">
        {(feeds) =>
          feeds.length > 0 ? (
            feeds.map((feed) => <FeedCard key={feed.name} feed={feed} />)
          ) : (
            <Card>
              <EmptyState
                title={simulated ? 'A simulated network takes no feeds' : 'No feeds yet'}
                action={addButton}
                className="py-20"
              >
                A feed reads each cell&apos;s load from a Prometheus server. Its cells appear by themselves, and only
                observe until you choose to enforce.{' '}
                {simulated
                  ? 'Start Headroom without --demo or --replay to add one.'
                  : !administrator && 'An administrator can add one.'}
              </EmptyState>
            </Card>
          )
        }
      </QueryView>
      {adding && <FeedDialog onClose={() => setAdding(false)} />}
    </SourcesPage>
  );
}
