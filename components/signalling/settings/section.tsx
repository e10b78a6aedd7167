import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { api, faultsIn, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { Button } from '@/components/ui/button';
import { Form } from '@/components/ui/form';
import { Panel } from '@/components/ui/panel';
import { Notice } from '@/components/ui/states';
import type { DiameterSettings } from '@/server/services/schemas/diameter';

export interface Draft<Value> {
  readonly value: Value;
  readonly change: (part: Partial<Value>) => void;
  /** By the field's path within the section, such as "peers[0].originHost". */
  readonly faultAt: (field: string) => string | undefined;
}

interface SectionProps<Name extends keyof DiameterSettings> {
  name: Name;
  title: string;
  hint: string;
  stored: DiameterSettings[Name];
  /** Changes that are already filled in, and still to be saved. */
  proposed?: Partial<DiameterSettings[Name]> | undefined;
  children: (draft: Draft<DiameterSettings[Name]>) => ReactNode;
}

/** One section of the settings, edited as a draft and saved whole. */
export function Section<Name extends keyof DiameterSettings>(props: SectionProps<Name>): ReactNode {
  const { name, title, hint, stored, proposed, children } = props;
  const [edits, setEdits] = useState(proposed);
  const value = { ...stored, ...edits };
  const isChanged = JSON.stringify(value) !== JSON.stringify(stored);
  const onSuccess = (): void => void toast.success(`${title}: saved, and in force.`);
  const save = useAction(api.signalling.change.mutationOptions({ onSuccess }), { errorsInPlace: true });
  const faults = faultsIn(save.error);
  const edit = (next: typeof edits): void => {
    setEdits(next);
    save.reset();
  };
  return (
    <Panel title={title} hint={hint}>
      <Form noValidate onSubmit={() => save.mutate({ [name]: value })}>
        {children({
          value,
          change: (part) => edit({ ...edits, ...part }),
          faultAt: (field) => faults.find((fault) => fault.field === `${name}.${field}`)?.message,
        })}
        <div className="flex flex-wrap items-center justify-end gap-2 border-t px-4 py-3">
          {save.error ? (
            <Notice tone="danger" className="flex-1 py-1">
              {faults.length > 0 ? 'Nothing was saved. See the marked fields.' : messageOf(save.error)}
            </Notice>
          ) : (
            isChanged && <span className="text-warning mr-auto text-xs">Not saved yet</span>
          )}
          <Button variant="ghost" disabled={!isChanged} onClick={() => edit(undefined)}>
            Discard
          </Button>
          <Button type="submit" variant="primary" disabled={save.isPending}>
            Save
          </Button>
        </div>
      </Form>
    </Panel>
  );
}

interface GroupProps {
  title: string;
  note: string;
  children: ReactNode;
}

export function Group({ title, note, children }: GroupProps): ReactNode {
  return (
    <div
      role="group"
      aria-label={title}
      className="grid gap-x-8 gap-y-3 border-t p-4 md:grid-cols-[13rem_minmax(0,1fr)]"
    >
      <div>
        <h3 className="font-medium">{title}</h3>
        <p className="text-faint mt-0.5 text-xs">{note}</p>
      </div>
      <div className="grid content-start items-start gap-3 sm:grid-cols-3">{children}</div>
    </div>
  );
}
