import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Checkbox, Field, Input } from '@/components/ui/form';
import type { Draft } from './section';

interface FieldProps<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
  error?: string | undefined;
  hint?: string | undefined;
  placeholder?: string;
  disabled?: boolean;
  className?: string;
}

/** The props that tie a control to one field of a draft. */
export function bind<Value, Key extends keyof Value & string>(
  { value, change, faultAt }: Draft<Value>,
  key: Key,
): Pick<FieldProps<Value[Key]>, 'value' | 'onChange' | 'error'> {
  return { value: value[key], onChange: (next) => change({ ...value, [key]: next }), error: faultAt(key) };
}

/** A draft of one part of another. */
export function partOf<Part>(
  { faultAt }: Pick<Draft<unknown>, 'faultAt'>,
  path: string,
  value: Part,
  onChange: (part: Part) => void,
): Draft<Part> {
  return { value, change: (part) => onChange({ ...value, ...part }), faultAt: (field) => faultAt(`${path}.${field}`) };
}

export function TextField({ label, hint, error, className, onChange, ...input }: FieldProps<string>): ReactNode {
  return (
    <Field label={label} hint={hint} error={error} className={className}>
      {(control) => <Input {...control} {...input} onChange={({ target }) => onChange(target.value)} />}
    </Field>
  );
}

/** Empty, it gives NaN, which is refused. */
export function NumberField({
  label,
  hint,
  error,
  className,
  value,
  onChange,
  ...input
}: FieldProps<number>): ReactNode {
  return (
    <Field label={label} hint={hint} error={error} className={className}>
      {(control) => (
        <Input
          {...control}
          {...input}
          type="number"
          value={Number.isNaN(value) ? '' : value}
          onChange={({ target }) => onChange(target.valueAsNumber)}
        />
      )}
    </Field>
  );
}

export function OptionalNumberField({ value, onChange, ...field }: FieldProps<number | undefined>): ReactNode {
  return (
    <NumberField {...field} value={value ?? NaN} onChange={(next) => onChange(Number.isNaN(next) ? undefined : next)} />
  );
}

export function Toggle({ label, value, onChange, error, hint, disabled, className }: FieldProps<boolean>): ReactNode {
  return (
    <div className={className ?? 'col-span-full'}>
      <Checkbox label={label} checked={value} disabled={disabled} onChange={({ target }) => onChange(target.checked)} />
      {(error ?? hint) && (
        <p className={`pl-5.5 text-xs first-letter:uppercase ${error ? 'text-danger' : 'text-faint'}`}>
          {error ?? hint}
        </p>
      )}
    </div>
  );
}

interface PeerListProps<Peer> {
  draft: Draft<{ peers: Peer[] }>;
  noun: string;
  blank: Peer;
  children: (peer: Draft<Peer>) => ReactNode;
}

export function PeerList<Peer>({ draft, noun, blank, children }: PeerListProps<Peer>): ReactNode {
  const { peers } = draft.value;
  const fault = draft.faultAt('peers');
  return (
    <div className="col-span-full flex flex-col items-start gap-2">
      {peers.map((peer, index) => (
        <div
          key={index}
          role="group"
          aria-label={`${noun} ${index + 1}`}
          className="flex w-full gap-2 rounded-md border p-3"
        >
          <div className="grid flex-1 items-start gap-3 sm:grid-cols-4">
            {children(
              partOf(draft, `peers[${index}]`, peer, (next) => draft.change({ peers: peers.with(index, next) })),
            )}
          </div>
          <Button
            variant="ghost"
            size="icon"
            aria-label={`Remove ${noun} ${index + 1}`}
            onClick={() => draft.change({ peers: peers.toSpliced(index, 1) })}
          >
            <X />
          </Button>
        </div>
      ))}
      {fault && <p className="text-danger text-xs">The list {fault}.</p>}
      <Button size="sm" onClick={() => draft.change({ peers: [...peers, blank] })}>
        <Plus /> Add a {noun}
      </Button>
    </div>
  );
}
