import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { client, messageOf, type Outputs } from '@/components/live/api';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { downloadText } from '@/components/ui/download';
import { Notice } from '@/components/ui/states';
import { CSV_TYPE } from '@/lib/csv';
import { cellsCsv, servicesCsv } from './exports';

interface Format {
  readonly label: string;
  readonly holds: string;
  readonly ending: string;
  readonly type: string;
  readonly write: (run: Outputs['lab']['whatIf']['export']) => string;
}

const FORMATS: readonly Format[] = [
  {
    label: 'Cells as CSV',
    holds: 'Hours at each level, headroom and busy hour',
    ending: '-cells.csv',
    type: CSV_TYPE,
    write: cellsCsv,
  },
  {
    label: 'Services as CSV',
    holds: 'Modelled drops, throttles and refusals',
    ending: '-services.csv',
    type: CSV_TYPE,
    write: servicesCsv,
  },
  {
    label: 'Everything as JSON',
    holds: 'With the inputs and the policy in full',
    ending: '.json',
    type: 'application/json',
    write: (run) => JSON.stringify(run, null, 2),
  },
];

export function ExportDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const { mutate, isPending, error } = useMutation({
    mutationFn: async ({ ending, type, write }: Format) =>
      downloadText(`what-if-${id}${ending}`, write(await client.lab.whatIf.export.query({ id })), type),
  });
  return (
    <Dialog title="Export" onClose={onClose}>
      <ul className="flex flex-col gap-2">
        {FORMATS.map((format) => (
          <li key={format.label} className="flex flex-wrap items-center gap-x-3 gap-y-1">
            <Button className="w-42 justify-start" aria-busy={isPending} onClick={() => mutate(format)}>
              <Download /> {format.label}
            </Button>
            <span className="text-faint min-w-40 flex-1 text-xs">{format.holds}</span>
          </li>
        ))}
      </ul>
      {error && (
        <Notice tone="danger" className="mt-3">
          {messageOf(error)}
        </Notice>
      )}
    </Dialog>
  );
}
