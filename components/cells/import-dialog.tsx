import { useQuery } from '@tanstack/react-query';
import { FileSpreadsheet } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { client, faultsIn, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Segmented } from '@/components/ui/segmented';
import { EmptyState, Notice, Skeleton } from '@/components/ui/states';
import { plural } from '@/lib/units';
import {
  MAX_CELL_LIST_MIB,
  RATE_UNITS,
  type CellImport,
  type CellImportOptions,
} from '@/server/services/schemas/cell-list';
import { ImportFaults, ImportPreview } from './import-preview';

type Unit = CellImportOptions['unit'];
const UNIT_OPTIONS = Object.entries(RATE_UNITS).map(([value, label]) => ({ value, label }));

/** The server is sent the bytes, since only it can tell their encoding. One byte too many shows it a file too large. */
async function send(file: File, unit: Unit, dryRun: boolean): Promise<CellImport> {
  const bytes = new Uint8Array(await file.slice(0, MAX_CELL_LIST_MIB * 2 ** 20 + 1).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return client.cells.import.mutate({ base64, unit, dryRun });
}

interface ImportDialogProps {
  file: File | undefined;
  dragging: boolean;
  onChoose: (file: File) => void;
  onClose: () => void;
}

export function ImportDialog({ file, dragging, onChoose, onClose }: ImportDialogProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const choose = (
    <Button
      variant={file ? 'secondary' : 'primary'}
      className={file && 'mr-auto'}
      onClick={() => input.current?.click()}
    >
      <FileSpreadsheet /> {file ? 'Another file' : 'Choose a file'}
    </Button>
  );
  return (
    <Dialog
      title={`Import ${file?.name ?? 'a cell list'}`}
      className="top-[6dvh] max-h-[88dvh] max-w-5xl"
      onClose={onClose}
    >
      {file ? (
        <Review key={`${file.name} ${file.lastModified}`} file={file} chooseButton={choose} onClose={onClose} />
      ) : (
        <EmptyState
          title="Drop a CSV, TSV or Excel file"
          action={choose}
          className={cn('rounded-lg border border-dashed py-16', dragging && 'border-accent')}
        >
          It needs a column of names. It may also give capacities, GBR budgets, policy, mode, area, position and ECGI.
          You will see what would change before anything does.
        </EmptyState>
      )}
      <input
        ref={input}
        type="file"
        hidden
        accept=".csv,.tsv,.txt,.xlsx"
        onChange={({ target }) => {
          if (target.files?.[0]) onChoose(target.files[0]);
          target.value = '';
        }}
      />
    </Dialog>
  );
}

function Review({
  file,
  chooseButton,
  onClose,
}: {
  file: File;
  chooseButton: ReactNode;
  onClose: () => void;
}): ReactNode {
  const [unit, setUnit] = useState<Unit>();
  const queryKey = ['cell list', file.name, file.lastModified, unit];
  const preview = useQuery({ queryKey, queryFn: () => send(file, unit, true), gcTime: 0 });
  const onSuccess = ({ added, changed }: CellImport): void => {
    toast.success(`Added ${plural(added, 'cell')}, and changed ${plural(changed, 'cell')}`);
    onClose();
  };
  const apply = useAction({ mutationFn: () => send(file, unit, false), onSuccess });
  const question = faultsIn(preview.error).find(({ field }) => field === 'unit');
  const count = preview.isSuccess ? preview.data.added + preview.data.changed : 0;
  return (
    <div className="flex flex-col gap-3">
      {(question ?? unit) && (
        <Notice
          tone={unit ? 'info' : 'warning'}
          className="max-sm:flex-col max-sm:items-start"
          action={
            <Segmented
              label="Unit of the rates"
              value={unit ?? ''}
              options={UNIT_OPTIONS}
              onChange={(value) => setUnit(value as Unit)}
            />
          }
        >
          {question ? `A unit ${question.message}. Which is it?` : 'The unit of rates that have none'}
        </Notice>
      )}
      {preview.isPending && <Skeleton className="p-0" />}
      {preview.isSuccess && <ImportPreview {...preview.data} />}
      {preview.isError && !question && (
        <ImportFaults faults={faultsIn(preview.error)} message={messageOf(preview.error)} />
      )}
      <DialogActions>
        {chooseButton}
        <Button className="max-sm:hidden" onClick={onClose}>
          Cancel
        </Button>
        <Button variant="primary" disabled={count === 0 || apply.isPending} onClick={() => apply.mutate()}>
          Import{count > 0 && ` ${plural(count, 'cell')}`}
        </Button>
      </DialogActions>
    </div>
  );
}
