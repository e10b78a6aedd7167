import { GraduationCap, Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { ArpValue } from '@/components/domain/qos';
import { DIRECTION_COLUMN, FilterTable, type FilterColumn } from '@/components/filters/filter-table';
import { Slots } from '@/components/filters/learning-step';
import { client } from '@/components/live/api';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { InputError } from '@/lib/input-error';
import type { Filter } from '@/server/filters/schemas/filter';
import { filterInWords } from '@/server/filters/schemas/words';
import { FormDialog } from '../form/form-dialog';
import { IconButton } from '../icon-button';
import { isNonIp, purposeOf, stillHas, type Plane, type PlaneBearer } from '../plane';
import { useDialog } from '../use-dialog';
import { FilterDialog } from './filter-dialog';
import { LearningDialog } from './learning-dialog';

type Action = 'write' | 'remove' | 'learn';

export function BearersPanel({ plane }: { plane: Plane }): ReactNode {
  const [dialog, open, close] = useDialog<Action, { bearer: PlaneBearer; filter: Filter | undefined }>();
  const { bearer, filter } = dialog?.subject ?? {};
  const { session } = plane;
  const remove = async (seen: Filter): Promise<void> => {
    if (!stillHas(plane, seen)) throw new InputError('It has been merged, changed or removed meanwhile.');
    await client.flows.act.mutate({ op: 'removeFilters', session, bearer: seen.bearer, ids: [seen.id] });
  };
  const hint = isNonIp(plane) ? 'A non-IP session has no filters' : 'The lowest precedence is tried first';
  return (
    <Panel title="Bearers and their filters" hint={hint}>
      {plane.bearers.map((each) => (
        <BearerSection
          key={each.serial}
          plane={plane}
          bearer={each}
          onAction={(action, chosen) => open(action, { bearer: each, filter: chosen })}
        />
      ))}
      {dialog?.kind === 'write' && bearer && (
        <FilterDialog plane={plane} bearerId={bearer.id} filter={filter} onClose={close} />
      )}
      {dialog?.kind === 'learn' && bearer && <LearningDialog session={session} bearer={bearer} onClose={close} />}
      {dialog?.kind === 'remove' && filter && (
        <FormDialog
          title="Remove this filter?"
          description={filterInWords(filter.components, filter.direction)}
          submitLabel="Remove"
          danger
          read={() => filter}
          submit={remove}
          onClose={close}
        />
      )}
    </Panel>
  );
}

interface BearerSectionProps {
  plane: Plane;
  bearer: PlaneBearer;
  onAction: (action: Action, filter?: Filter) => void;
}

function BearerSection({ plane, bearer, onAction }: BearerSectionProps): ReactNode {
  const { id, qci, arp, learning } = bearer;
  const editable = useHasRole('operator') && !isNonIp(plane);
  const filters = plane.filters.filter((filter) => filter.bearer === id);
  const change: FilterColumn<Filter> = {
    title: 'Change',
    numeric: true,
    cell: (filter) =>
      filter.origin !== 'rx' && (
        <>
          <IconButton
            label={`Edit filter ${filter.precedence}`}
            Icon={Pencil}
            onClick={() => onAction('write', filter)}
          />
          <IconButton
            label={`Remove filter ${filter.precedence}`}
            Icon={Trash2}
            onClick={() => onAction('remove', filter)}
          />
        </>
      ),
  };
  return (
    <div role="group" aria-label={`Bearer ${id}`} className="border-t">
      <div className="flex min-h-11 flex-wrap items-center gap-x-2 gap-y-1 px-4 py-2">
        <h3 className="font-semibold">Bearer {id}</h3>
        <span className="text-muted max-w-48 truncate">{purposeOf(plane, bearer)}</span>
        <Badge tone="outline">
          QCI {qci} · ARP <ArpValue arp={arp} />
        </Badge>
        {learning ? (
          <>
            <Badge tone="accent">Learns</Badge> <Slots used={filters.length} slots={learning.slots} />
          </>
        ) : (
          filters.length === 0 && <span className="text-faint text-xs">No filters</span>
        )}
        {editable && (
          <span className="ml-auto flex gap-1">
            <Button variant="ghost" size="sm" onClick={() => onAction('learn')}>
              <GraduationCap /> Learning
            </Button>
            <Button variant="ghost" size="sm" onClick={() => onAction('write')}>
              <Plus /> Write a filter
            </Button>
          </span>
        )}
      </div>
      {filters.length > 0 && (
        <FilterTable
          label={`Filters of bearer ${id}`}
          filters={filters}
          columns={editable ? [DIRECTION_COLUMN, change] : [DIRECTION_COLUMN]}
        />
      )}
    </div>
  );
}
