import { useState, type ReactNode, type SubmitEvent } from 'react';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Field, Select } from '@/components/ui/form';
import { faultsOf, plainMessages, type FieldFault } from '@/lib/input-error';
import { MEDIA_KINDS, mediaRowSchema, type MediaRow } from '@/server/services/schemas/signalling';
import { bind, NumberField, OptionalNumberField, partOf, TextField, Toggle } from './fields';
import type { Draft } from './section';

const BLANK: MediaRow = {
  qci: 8,
  arp: { level: 12, canPreempt: false, vulnerable: true },
  service: '',
  fallbackKbps: 0,
};
const IDENTIFIERS = [
  ['application', 'Application'],
  ['mcptt', 'MCPTT identifier'],
  ['mps', 'MPS identifier'],
] as const;

interface MediaRowDialogProps {
  /** Undefined for a new one. */
  row: MediaRow | undefined;
  onDone: (row: MediaRow) => void;
  onClose: () => void;
}

export function MediaRowDialog({ row, onDone, onClose }: MediaRowDialogProps): ReactNode {
  const [value, setValue] = useState(row ?? BLANK);
  const [faults, setFaults] = useState<FieldFault[]>([]);
  const draft: Draft<MediaRow> = {
    value,
    change: (part) => setValue({ ...value, ...part }),
    faultAt: (field) => faults.find((fault) => fault.field === field)?.message,
  };
  const arp = partOf(draft, 'arp', value.arp, (next) => draft.change({ arp: next }));
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    // React would pass it on to the section's form, through the portal.
    event.stopPropagation();
    const { data, error } = mediaRowSchema.safeParse(value, { error: plainMessages });
    if (error) return setFaults(faultsOf(error));
    onDone(data);
    onClose();
  };
  return (
    <Dialog
      title={row ? 'Edit a row' : 'Add a row'}
      description="It applies where everything that is filled in matches. * matches any identifier that is present."
      className="max-w-xl"
      onClose={onClose}
    >
      <form noValidate onSubmit={submit}>
        <div className="grid gap-3 sm:grid-cols-3">
          <Criteria draft={draft} />
          <h3 className="col-span-full mt-1 border-t pt-3 font-medium">Then give it</h3>
          <TextField label="Service name" className="col-span-full" {...bind(draft, 'service')} />
          <NumberField label="QCI" {...bind(draft, 'qci')} />
          <NumberField label="ARP level" {...bind(arp, 'level')} />
          <NumberField label="If no rate is asked (kbit/s)" {...bind(draft, 'fallbackKbps')} />
          <Toggle label="May pre-empt" className="" {...bind(arp, 'canPreempt')} />
          <Toggle label="Vulnerable" className="" {...bind(arp, 'vulnerable')} />
        </div>
        <ConfirmOrCancel onCancel={onClose} type="submit">
          Done
        </ConfirmOrCancel>
      </form>
    </Dialog>
  );
}

function Criteria({ draft }: { draft: Draft<MediaRow> }): ReactNode {
  const { value, change, faultAt } = draft;
  return (
    <>
      <Field label="Media">
        {(control) => (
          <Select
            {...control}
            value={value.media ?? ''}
            onChange={({ target }) => change({ media: MEDIA_KINDS.find((kind) => kind === target.value) })}
          >
            <option value="">Any</option>
            {MEDIA_KINDS.map((kind) => (
              <option key={kind} value={kind}>
                {kind.charAt(0).toUpperCase() + kind.slice(1)}
              </option>
            ))}
          </Select>
        )}
      </Field>
      <Field label="Emergency">
        {(control) => (
          <Select
            {...control}
            value={String(value.emergency ?? '')}
            onChange={({ target }) => change({ emergency: target.value ? target.value === 'true' : undefined })}
          >
            <option value="">Either</option>
            <option value="true">Yes</option>
            <option value="false">No</option>
          </Select>
        )}
      </Field>
      <OptionalNumberField label="Least Reservation-Priority" {...bind(draft, 'minPriority')} />
      {IDENTIFIERS.map(([key, label]) => (
        <TextField
          key={key}
          label={label}
          value={value[key] ?? ''}
          error={faultAt(key)}
          onChange={(text) => change({ [key]: text || undefined })}
        />
      ))}
    </>
  );
}
