import { Eye, EyeOff } from 'lucide-react';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { faultsIn, messageOf } from '@/components/live/api';
import { Button } from '@/components/ui/button';
import { Field, Form, Input } from '@/components/ui/form';
import { Notice } from '@/components/ui/states';
import { MIN_PASSWORD_LENGTH } from '@/server/services/accounts/schemas/accounts';

interface AccountFormProps<Values> {
  /** The last submission's. Unless its fields show it, it appears above the buttons. */
  error: unknown;
  onSubmit: (values: Values) => void;
  buttons: ReactNode;
  children: ReactNode;
}

/** The browser keeps the values, which is what password managers expect, and the server judges them. */
export function AccountForm<Values>({ error, onSubmit, buttons, children }: AccountFormProps<Values>): ReactNode {
  return (
    <Form
      noValidate
      method="post"
      onSubmit={(element) => onSubmit(Object.fromEntries(new FormData(element)) as Values)}
    >
      <div className="flex flex-col gap-3">
        {children}
        {Boolean(error) && faultsIn(error).length === 0 && <Notice tone="danger">{messageOf(error)}</Notice>}
      </div>
      {buttons}
    </Form>
  );
}

interface TextFieldProps extends ComponentProps<'input'> {
  name: string;
  label: string;
  hint?: string;
  error: unknown;
}

function faultAt(error: unknown, name: string): string | undefined {
  return faultsIn(error).find(({ field }) => field === name)?.message;
}

export function TextField({ label, hint, error, ...input }: TextFieldProps): ReactNode {
  return (
    <Field label={label} hint={hint} error={faultAt(error, input.name)}>
      {(control) => <Input required {...control} {...input} />}
    </Field>
  );
}

/** It can be shown, so it need not be typed twice. */
export function NewPasswordField({ label, error }: { label: string; error: unknown }): ReactNode {
  const [shown, setShown] = useState(false);
  return (
    <Field label={label} hint={`At least ${MIN_PASSWORD_LENGTH} characters`} error={faultAt(error, 'password')}>
      {(control) => (
        <div className="relative">
          <Input
            {...control}
            required
            name="password"
            type={shown ? 'text' : 'password'}
            autoComplete="new-password"
            className="pr-9"
          />
          <Button
            variant="ghost"
            size="icon"
            aria-label="Show what is typed"
            aria-pressed={shown}
            onClick={() => setShown(!shown)}
            className="absolute top-0.5 right-0.5"
          >
            {shown ? <EyeOff /> : <Eye />}
          </Button>
        </div>
      )}
    </Field>
  );
}
