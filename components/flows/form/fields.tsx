import type { ReactNode } from 'react';
import { Checkbox, Field, Input, Select } from '@/components/ui/form';
import { listIn, spell, spellList, type Values } from './reader';

export interface Form {
  readonly values: Values;
  readonly faults: Partial<Values>;
  readonly set: (change: Values) => void;
}

export type Option = readonly [value: string, label: string];

export const named = (names: readonly string[]): Option[] => names.map((name) => [name, name]);

interface FieldProps {
  form: Form;
  name: string;
  label: ReactNode;
  hint?: ReactNode;
  className?: string;
}

export function TextField({ form, name, placeholder, ...field }: FieldProps & { placeholder?: string }): ReactNode {
  return (
    <Field {...field} error={form.faults[name]}>
      {(control) => (
        <Input
          {...control}
          value={form.values[name] ?? ''}
          placeholder={placeholder}
          onChange={({ target }) => form.set({ [name]: target.value })}
        />
      )}
    </Field>
  );
}

export function ChoiceField({ form, name, options, ...field }: FieldProps & { options: readonly Option[] }): ReactNode {
  const value = form.values[name] ?? '';
  return (
    <Field {...field} error={form.faults[name]}>
      {(control) => (
        <Select {...control} value={value} onChange={({ target }) => form.set({ [name]: target.value })}>
          {!options.some(([each]) => each === value) && (
            <option value={value}>{value ? 'No longer there' : 'Choose…'}</option>
          )}
          {options.map(([each, label]) => (
            <option key={each} value={each}>
              {label}
            </option>
          ))}
        </Select>
      )}
    </Field>
  );
}

export function TickField({ form, name, label, className }: FieldProps): ReactNode {
  return (
    <div className={className}>
      <Checkbox
        label={label}
        checked={Boolean(form.values[name])}
        onChange={({ target }) => form.set({ [name]: spell(target.checked) })}
      />
      <Fault message={form.faults[name]} />
    </div>
  );
}

export function TicksField({
  form,
  name,
  label,
  options,
  className,
}: FieldProps & { options: readonly Option[] }): ReactNode {
  const chosen = listIn(form.values[name]);
  const toggle = (toggled: string): void =>
    form.set({
      [name]: spellList(options.map(([each]) => each).filter((each) => chosen.includes(each) !== (each === toggled))),
    });
  return (
    <fieldset className={className}>
      <legend className="text-muted mb-1 text-xs font-medium">{label}</legend>
      <div className="grid grid-cols-2 gap-x-3 sm:grid-cols-3">
        {options.map(([each, words]) => (
          <Checkbox
            key={each}
            label={<span className="min-w-0 wrap-anywhere first-letter:uppercase">{words}</span>}
            checked={chosen.includes(each)}
            onChange={() => toggle(each)}
          />
        ))}
      </div>
      <Fault message={form.faults[name]} />
    </fieldset>
  );
}

function Fault({ message }: { message: string | undefined }): ReactNode {
  return message && <p className="text-danger text-xs first-letter:uppercase">{message}</p>;
}

export function Group({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div role="group" aria-label={title} className="col-span-full border-t pt-3">
      <h3 className="mb-2 font-semibold">{title}</h3>
      {children}
    </div>
  );
}
