import { FlaskConical } from 'lucide-react';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import { ImportChart } from '@/components/sources/files/import-chart';
import { ButtonLink } from '@/components/ui/button';

/** For a network that has a past but no present, where the live figures below say nothing. */
export function LatestImport(): ReactNode {
  const item = useLiveQuery(api.imports.latest.queryOptions(), { on: 'sources' }).data;
  if (!item) return null;
  const actions = (
    <>
      <ButtonLink size="sm" href={routes.source(item.id)} className="ml-2">
        Open the import
      </ButtonLink>
      <ButtonLink size="sm" variant="primary" href={routes.whatIf(undefined, { import: item.id })}>
        <FlaskConical /> What if
      </ButtonLink>
    </>
  );
  return (
    <ImportChart
      item={item}
      title={<span className="wrap-anywhere">{item.name}</span>}
      actions={actions}
      className="h-44 pb-2 2xl:h-56"
    />
  );
}
