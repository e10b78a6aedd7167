import { useState, type ReactNode } from 'react';
import { LevelBadge } from '@/components/domain/level';
import { CellLink } from '@/components/domain/links';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Button, ButtonLink } from '@/components/ui/button';
import { Panel, PanelBody } from '@/components/ui/panel';
import { formatCount } from '@/lib/units';
import { AssignDialog } from './assign-dialog';

const CELLS_SHOWN = 12;

/** The most congested first: those are the ones that a save acts on at once. */
export function PolicyCells({ name, className }: { name: string; className?: string }): ReactNode {
  const hold = useHold();
  const query = useLiveQuery(api.cells.list.queryOptions(), { on: 'config', held: hold.held });
  const cells = query.data?.filter(({ policy }) => policy === name).sort((a, b) => b.level - a.level) ?? [];
  const others = query.data?.filter(({ policy }) => policy !== name) ?? [];
  const [assigning, setAssigning] = useState(false);
  const mayChange = useHasRole('operator');
  const actions = (
    <div className="-mr-2 flex">
      {cells.length > 0 && (
        <ButtonLink variant="ghost" size="sm" href={routes.cells({ policy: name })}>
          See all {formatCount(cells.length)}
        </ButtonLink>
      )}
      {mayChange && others.length > 0 && (
        <Button variant="ghost" size="sm" onClick={() => setAssigning(true)}>
          Assign cells
        </Button>
      )}
    </div>
  );
  return (
    <Panel title="Cells under it" actions={actions} className={className}>
      <QueryView query={query} placeholderClass="h-24">
        {() => (
          <PanelBody {...hold.area} className="pb-3">
            {cells.length === 0 && <p className="text-faint">None yet.</p>}
            <ul className="grid grid-cols-[repeat(auto-fill,minmax(8rem,1fr))] gap-x-3 text-xs">
              {cells.slice(0, CELLS_SHOWN).map(({ id, level }) => (
                <li key={id} className="flex h-6 items-center gap-1.5">
                  <span className="truncate py-1">
                    <CellLink cell={id} />
                  </span>
                  {level > 0 && <LevelBadge level={level} short />}
                </li>
              ))}
            </ul>
          </PanelBody>
        )}
      </QueryView>
      {assigning && <AssignDialog name={name} cells={others} onClose={() => setAssigning(false)} />}
    </Panel>
  );
}
