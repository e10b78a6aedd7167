import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { api, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Checkbox, SearchInput } from '@/components/ui/form';
import { Notice } from '@/components/ui/states';
import { formatCount, plural } from '@/lib/units';
import type { Cell } from '@/server/engine';

const CELLS_LISTED = 200;

interface AssignDialogProps {
  name: string;
  /** The cells under other policies. */
  cells: readonly Cell[];
  onClose: () => void;
}

export function AssignDialog({ name, cells, onClose }: AssignDialogProps): ReactNode {
  const [search, setSearch] = useState('');
  const [chosen, setChosen] = useState<ReadonlySet<string>>(new Set());
  const onSuccess = (): void => {
    toast.success(`${name} is now in force on ${plural(chosen.size, 'more cell')}`);
    onClose();
  };
  const assign = useAction(api.policies.assign.mutationOptions({ onSuccess }), { errorsInPlace: true });

  const wanted = search.trim().toLowerCase();
  const found = cells.filter(({ id, area, policy }) =>
    [id, area, policy].some((text) => text?.toLowerCase().includes(wanted)),
  );
  const choose = (these: readonly Cell[], on: boolean): void => {
    const next = new Set(chosen);
    for (const { id } of these) {
      if (on) next.add(id);
      else next.delete(id);
    }
    setChosen(next);
  };
  return (
    <Dialog
      title={`Assign ${name} to cells`}
      description="Its active version acts on them at once. If one cell cannot move, none does."
      className="max-w-lg"
      onClose={onClose}
    >
      <SearchInput
        aria-label="Find cells"
        placeholder="Cell, area or present policy"
        value={search}
        onChange={(event) => setSearch(event.target.value)}
      />
      <div className="mt-3 rounded-md border">
        <Checkbox
          label={`All ${plural(found.length, wanted ? 'matching cell' : 'cell')}`}
          disabled={found.length === 0}
          checked={found.length > 0 && found.every(({ id }) => chosen.has(id))}
          onChange={(event) => choose(found, event.target.checked)}
          className="w-full border-b px-3 py-1.5 font-medium"
        />
        <div className="flex h-60 flex-col overflow-y-auto py-1">
          {found.slice(0, CELLS_LISTED).map((cell) => (
            <Checkbox
              key={cell.id}
              label={
                <>
                  <span className="truncate">{cell.id}</span>
                  <span className="text-faint ml-auto truncate text-xs">
                    {[cell.area, cell.policy].filter(Boolean).join(' · ')}
                  </span>
                </>
              }
              checked={chosen.has(cell.id)}
              onChange={(event) => choose([cell], event.target.checked)}
              className="hover:bg-raised/60 shrink-0 px-3 py-1"
            />
          ))}
          {found.length > CELLS_LISTED && (
            <p className="text-faint px-3 py-1 text-xs">And {formatCount(found.length - CELLS_LISTED)} more.</p>
          )}
        </div>
      </div>
      {assign.error && (
        <Notice tone="danger" className="mt-3">
          {messageOf(assign.error)}
        </Notice>
      )}
      <ConfirmOrCancel
        onCancel={onClose}

        disabled={chosen.size === 0 || assign.isPending}
        onClick={() => assign.mutate({ name, cells: [...chosen] })}
      >
        Assign to {plural(chosen.size, 'cell')}
      </ConfirmOrCancel>
    </Dialog>
  );
}
