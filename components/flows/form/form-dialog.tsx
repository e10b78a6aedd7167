import { useRef, useState, type ReactNode } from 'react';
import { faultsIn, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Form } from '@/components/ui/form';
import { Notice } from '@/components/ui/states';
import { InputError } from '@/lib/input-error';
import type { Form as FormState } from './fields';
import { placeFaults, Reader, type Values } from './reader';

export interface FormDialogProps<Value> {
  title: string;
  description?: ReactNode;
  className?: string;
  submitLabel?: string;
  danger?: boolean;
  initial?: Values;
  /** Undefined where the reader has found fault. */
  read: (reader: Reader) => Value | undefined;
  submit: (value: Value, form: Omit<FormState, 'faults'>) => Promise<unknown>;
  onClose: () => void;
  children?: (form: FormState) => ReactNode;
}

/** Shows faults at their fields from the first try on, and stays open until the server has agreed. */
export function FormDialog<Value>(props: FormDialogProps<Value>): ReactNode {
  const { title, description, className, submitLabel = 'Save', danger, initial = {}, read, submit, onClose } = props;
  const [values, setValues] = useState(initial);
  const [tried, setTried] = useState(false);
  const element = useRef<HTMLFormElement>(null);
  const fill = (change: Values): void => setValues((before) => ({ ...before, ...change }));
  const action = useAction(
    { mutationFn: (value: Value) => submit(value, { values, set: fill }), onSuccess: onClose },
    { errorsInPlace: true },
  );
  const reader = new Reader(values);
  const value = read(reader);
  const { error } = action;
  const refused = error instanceof InputError ? error.faults : faultsIn(error);
  const { '': general, ...faults } = placeFaults([...(tried ? reader.faults : []), ...refused], values);
  const set = (change: Values): void => {
    fill(change);
    if (action.isError) action.reset();
  };
  const form: FormState = { values, faults, set };
  const atFields = Object.keys(faults).length > 0;
  const problem =
    error instanceof InputError
      ? [error.message, general].filter(Boolean).join(' ')
      : !atFields && (general ?? (error ? messageOf(error) : undefined));

  return (
    <Dialog title={title} description={description} className={className} onClose={onClose}>
      <Form
        ref={element}
        noValidate
        onSubmit={() => {
          setTried(true);
          if (value !== undefined) action.mutate(value);
          else requestAnimationFrame(() => element.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus());
        }}
      >
        <div className="grid grid-cols-2 gap-3">{props.children?.(form)}</div>
        {problem && (
          <Notice tone="danger" className="mt-3">
            {problem}
          </Notice>
        )}
        <ConfirmOrCancel
          onCancel={onClose}
          type="submit"
          variant={danger ? 'danger' : 'primary'}
          disabled={action.isPending}
        >
          {submitLabel}
        </ConfirmOrCancel>
      </Form>
    </Dialog>
  );
}
