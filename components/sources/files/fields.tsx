import { Plus } from 'lucide-react';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Field, Input, Select } from '@/components/ui/form';
import type { Survey } from '@/server/services/schemas/mapping';

interface ChoiceFieldProps<Value> {
  label: string;
  value: Value | undefined;
  options: readonly (readonly [value: Value, label: string])[];
  /** Shown while there is no value. */
  unset?: string;
  onChange: (value: Value) => void;
}

export function ChoiceField<Value extends string>({
  label,
  value,
  options,
  unset = 'Not known',
  onChange,
}: ChoiceFieldProps<Value>): ReactNode {
  return (
    <Field label={label}>
      {(control) => (
        <Select {...control} value={value ?? ''} onChange={({ target }) => onChange(target.value as Value)}>
          {value === undefined && <option value="">{unset}</option>}
          {value !== undefined && !options.some(([each]) => each === value) && <option>{value}</option>}
          {options.map(([each, text]) => (
            <option key={each} value={each}>
              {text}
            </option>
          ))}
        </Select>
      )}
    </Field>
  );
}

interface TypedFieldProps extends Pick<ComponentProps<'input'>, 'type' | 'min' | 'maxLength'> {
  label: string;
  value: string;
  onCommit: (text: string) => void;
}

/** Each change reads the file again, so it waits for Enter, for the focus to leave, or for a whole date. */
export function TypedField({ label, value, onCommit, ...input }: TypedFieldProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const commit = (text = typed?.trim()): void => {
    if (text && text !== value) onCommit(text);
  };
  return (
    <Field label={label}>
      {(control) => (
        <Input
          {...control}
          {...input}
          value={typed ?? value}
          onChange={({ target }) => {
            setTyped(target.value);
            if (input.type === 'date' && /^[12]\d{3}-/.test(target.value)) commit(target.value);
          }}
          onKeyDown={({ key }) => key === 'Enter' && commit()}
          onBlur={() => {
            commit();
            setTyped(undefined);
          }}
        />
      )}
    </Field>
  );
}

interface ColumnsFieldProps {
  label: string;
  columns: Survey['columns'];
  value: readonly string[];
  /** What choosing no column means. Left out, one must be chosen. */
  none?: string;
  /** What a further column does. Left out, there is one at most. */
  more?: string;
  onChange: (names: string[]) => void;
}

export function ColumnsField({ label, columns, value, none, more, onChange }: ColumnsFieldProps): ReactNode {
  const [adding, setAdding] = useState(false);
  const slots = adding || value.length === 0 ? [...value, ''] : value;
  const choose = (index: number, name: string): void => {
    setAdding(false);
    onChange([...new Set(slots.with(index, name).filter(Boolean))]);
  };
  const examples = columns.find(({ name }) => name === value[0])?.examples.slice(0, 3);
  return (
    <Field
      label={label}
      hint={
        value.length === 1 && examples?.length ? (
          <span className="block truncate">Such as {examples.join(' · ')}</span>
        ) : undefined
      }
    >
      {(control) =>
        slots.map((chosen, index) => (
          <div key={index} className="flex items-center gap-1">
            <Select
              {...(index === 0 ? control : { 'aria-label': `${label}, column ${index + 1}` })}
              value={chosen}
              onChange={({ target }) => choose(index, target.value)}
              className="min-w-0 flex-1"
            >
              {(none !== undefined || chosen === '') && (
                <option value="">{index > 0 ? 'No further column' : (none ?? 'Not known')}</option>
              )}
              {columns.map(({ name }) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </Select>
            {more && chosen && index === slots.length - 1 && (
              <Button
                variant="ghost"
                size="icon"
                aria-label={`${label}: ${more}`}
                title={more}
                onClick={() => setAdding(true)}
              >
                <Plus />
              </Button>
            )}
          </div>
        ))
      }
    </Field>
  );
}
