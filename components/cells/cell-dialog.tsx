import { useQuery } from '@tanstack/react-query';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { toast } from 'sonner';
import { Term } from '@/components/domain/term';
import { api, faultsIn, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Field, Form, Input, Select } from '@/components/ui/form';
import { Notice } from '@/components/ui/states';
import { parseRate, spellRate } from '@/lib/parse-rate';
import { ACCESS_NAMES, accessOf, type Cell } from '@/server/engine/schemas/cell';
import type { RateField } from '@/server/services/schemas/cell-list';
import { readEcgi } from '@/server/services/schemas/cell-place';
import { formOf, mayLackCapacity, readCellForm, type CellForm } from './cell-form';

/** Edits `cell`, or adds one if there is none. */
export function CellDialog({ cell, onClose }: { cell?: Cell | undefined; onClose: () => void }): ReactNode {
  const [form, setForm] = useState(() => formOf(cell));
  // Half a rate is not yet a mistake, so a field is judged once it has been left.
  const [judged, setJudged] = useState<readonly string[]>([]);
  const policies = useQuery(api.policies.list.queryOptions());
  const save = useAction(api.cells[cell ? 'edit' : 'add'].mutationOptions(), { errorsInPlace: true });
  const reading = readCellForm(form);
  const refusals = faultsIn(save.error).filter(({ field }) => field in form);

  const errorAt = (name: keyof CellForm): string | undefined =>
    refusals.find(({ field }) => field === name)?.message ?? (judged.includes(name) ? reading.errors[name] : undefined);
  const change = (name: keyof CellForm, text: string): void => {
    setForm({ ...form, [name]: text });
    save.reset();
  };
  const textField = (name: keyof CellForm, label: string, input: ComponentProps<'input'>, hint?: string): ReactNode => (
    <Field label={label} hint={hint} error={errorAt(name)}>
      {(control) => (
        <Input
          {...control}
          {...input}
          name={name}
          value={form[name]}
          onChange={(event) => change(name, event.target.value)}
          onBlur={() => form[name] && setJudged((names) => [...names, name])}
        />
      )}
    </Field>
  );
  const rateField = (name: RateField, label: string, example: string): ReactNode => {
    const { kbps } = parseRate(form[name]);
    const readAs = kbps === undefined || spellRate(kbps) === form[name] ? '\u00a0' : `Read as ${spellRate(kbps)}`;
    return textField(name, label, { placeholder: mayLackCapacity(form) ? 'Unknown' : `e.g. ${example}` }, readAs);
  };
  const ecgi = readEcgi(form.ecgi).value;
  const ecgiHint = ecgi && ecgi !== form.ecgi ? `Read as ${ecgi}` : 'Such as 001-01-0019B01, or MCC-MNC-eNB-cell';
  const submit = (element: HTMLFormElement): void => {
    setJudged(Object.keys(form));
    const valid = reading.cell;
    if (!valid) return [...element.querySelectorAll('input')].find(({ name }) => name in reading.errors)?.focus();
    save.mutate(valid, {
      onSuccess: () => {
        toast.success(`${cell ? 'Saved' : 'Added'} ${valid.id}`);
        onClose();
      },
    });
  };

  return (
    <Dialog
      className="top-[5dvh] max-h-[90dvh]"
      title={cell ? `Edit ${cell.id}` : 'Add a cell'}
      description={
        cell ? 'Takes effect at once. Bearers already admitted stay.' : 'Name it as its load reports will name it.'
      }
      onClose={onClose}
    >
      <Form onSubmit={submit}>
        <div className="grid grid-cols-2 gap-x-3 gap-y-1">
          {textField('id', 'Name', { disabled: cell !== undefined }, cell ? 'Its history is kept by name' : '\u00a0')}
          {textField('area', 'Area', { placeholder: 'Optional' })}
          {rateField('dlKbps', 'Downlink capacity', '150 Mbit/s')}
          {rateField('ulKbps', 'Uplink capacity', '50 Mbit/s')}
          {rateField('gbrDlKbps', 'Downlink GBR budget', '30 Mbit/s')}
          {rateField('gbrUlKbps', 'Uplink GBR budget', '10 Mbit/s')}
          <Field label="Policy" hint={'\u00a0'} error={errorAt('policy')}>
            {(control) => (
              <Select {...control} value={form.policy} onChange={(event) => change('policy', event.target.value)}>
                {(policies.data ?? [{ name: form.policy }]).map(({ name }) => (
                  <option key={name} value={name}>
                    {name}
                  </option>
                ))}
              </Select>
            )}
          </Field>
          <Field label="Mode">
            {(control) => (
              <Select
                {...control}
                value={form.mode || 'enforce'}
                onChange={(event) => change('mode', event.target.value)}
              >
                <option value="enforce">Enforce</option>
                <option value="observe">Only observe</option>
              </Select>
            )}
          </Field>
          {textField('latitude', 'Latitude', { placeholder: 'Optional' }, '\u00a0')}
          {textField('longitude', 'Longitude', { placeholder: 'Optional' })}
          {textField('ecgi', 'ECGI', { placeholder: 'Optional' }, ecgiHint)}
          <Field label="Access">
            {(control) => (
              <Select {...control} value={form.access} onChange={(event) => change('access', event.target.value)}>
                <option value="">By its policy: {ACCESS_NAMES[accessOf({ policy: form.policy })]}</option>
                {Object.entries(ACCESS_NAMES).map(([access, name]) => (
                  <option key={access} value={access}>
                    {name}
                  </option>
                ))}
              </Select>
            )}
          </Field>
        </div>
        <p className="text-faint mt-3 text-xs">
          The budget is the part of the capacity that may be promised to <Term name="GBR" /> bearers. A rate without a
          unit is in kbit/s. A cell that only observes may leave all four blank.
        </p>
        {save.error && refusals.length === 0 && (
          <Notice tone="danger" className="mt-3">
            {messageOf(save.error)}
          </Notice>
        )}
        <ConfirmOrCancel onCancel={onClose} type="submit" disabled={save.isPending}>
          {cell ? 'Save cell' : 'Add cell'}
        </ConfirmOrCancel>
      </Form>
    </Dialog>
  );
}
