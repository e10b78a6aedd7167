import { useQuery } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Field, Form, Select } from '@/components/ui/form';
import { useSurge } from './use-demo-actions';

export function SurgeDialog({ onClose }: { onClose: () => void }): ReactNode {
  const router = useRouter();
  const cells = useQuery(api.cells.list.queryOptions());
  const surge = useSurge();
  const [chosen, setChosen] = useState<string>();
  const cell = chosen ?? (cells.data?.find(({ level }) => level === 0) ?? cells.data?.[0])?.id;

  const start = (id: string): void => {
    const watch = (): void => {
      router.push(routes.cell(id));
      onClose();
    };
    surge.mutate({ cell: id }, { onSuccess: watch });
  };
  return (
    <Dialog
      title="Surge a cell"
      description="A crowd arrives at once, stays a few minutes, and drifts away."
      onClose={onClose}
    >
      <Form
        onSubmit={() => {
          if (cell !== undefined) start(cell);
        }}
      >
        <QueryView query={cells} placeholderClass="h-13 p-0">
          {(list) => (
            <Field label="Cell">
              {(control) => (
                <Select {...control} value={cell} onChange={(event) => setChosen(event.target.value)}>
                  {list.map(({ id }) => (
                    <option key={id}>{id}</option>
                  ))}
                </Select>
              )}
            </Field>
          )}
        </QueryView>
        <ConfirmOrCancel onCancel={onClose} type="submit" disabled={cell === undefined || surge.isPending}>
          Surge and watch
        </ConfirmOrCancel>
      </Form>
    </Dialog>
  );
}
