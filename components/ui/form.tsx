import { ChevronDown, Search } from 'lucide-react';
import { useId, type ComponentProps, type ReactNode } from 'react';
import { cn } from './cn';

const CONTROL =
  'border-line-strong/70 bg-surface placeholder:text-faint aria-invalid:border-danger h-8 w-full min-w-0 rounded-md border px-2.5 disabled:opacity-60';

interface FormProps extends Omit<ComponentProps<'form'>, 'onSubmit'> {
  onSubmit: (element: HTMLFormElement) => void;
}

/** Submitting it never loads a page. */
export function Form({ onSubmit, ...props }: FormProps): ReactNode {
  return (
    <form
      {...props}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(event.currentTarget);
      }}
    />
  );
}

export function Input({ className, ...props }: ComponentProps<'input'>): ReactNode {
  return <input autoComplete="off" spellCheck={false} className={cn(CONTROL, className)} {...props} />;
}

export function SearchInput({ className, ...props }: ComponentProps<'input'>): ReactNode {
  return (
    <div className={cn('relative', className)}>
      <Search aria-hidden className="text-faint pointer-events-none absolute top-2.25 left-2.5 size-3.5" />
      <Input type="search" className="pl-8" {...props} />
    </div>
  );
}

/** Native, because that is what phones, screen readers and type-ahead handle best. */
export function Select({ className, ...props }: ComponentProps<'select'>): ReactNode {
  return (
    <div className={cn('relative', className)}>
      <select className={cn(CONTROL, 'appearance-none truncate pr-7')} {...props} />
      <ChevronDown
        aria-hidden
        className="text-faint pointer-events-none absolute top-1/2 right-2 size-3.5 -translate-y-1/2"
      />
    </div>
  );
}

export function Checkbox({ label, className, ...props }: { label: ReactNode } & ComponentProps<'input'>): ReactNode {
  return (
    <label className={cn('inline-flex min-h-6 cursor-pointer items-center gap-2', className)}>
      <input type="checkbox" className="accent-accent-solid size-3.5 shrink-0" {...props} />
      {label}
    </label>
  );
}

export interface ControlProps {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

interface FieldProps {
  label: ReactNode;
  hint?: ReactNode;
  error?: string | undefined;
  className?: string;
  children: (control: ControlProps) => ReactNode;
}

/** Ties a label, and a hint or an error, to the control that it is given. */
export function Field({ label, hint, error, className, children }: FieldProps): ReactNode {
  const id = useId();
  const note = error ?? hint;
  return (
    <div className={cn('flex min-w-0 flex-col gap-1', className)}>
      <label htmlFor={id} className="text-muted text-xs font-medium">
        {label}
      </label>
      {children({ id, 'aria-invalid': error !== undefined, 'aria-describedby': note ? `${id}-note` : undefined })}
      {note && (
        <p id={`${id}-note`} className={cn('text-xs first-letter:uppercase', error ? 'text-danger' : 'text-faint')}>
          {note}
        </p>
      )}
    </div>
  );
}
