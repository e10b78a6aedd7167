import { useId, type ComponentProps, type ReactNode } from 'react';
import { cn } from './cn';

interface PanelProps extends Omit<ComponentProps<'section'>, 'title'> {
  title: ReactNode;
  hint?: ReactNode;
  actions?: ReactNode;
}

export function Card({ className, ...props }: ComponentProps<'div'>): ReactNode {
  return <div className={cn('bg-surface min-w-0 rounded-lg border', className)} {...props} />;
}

/** A titled card. Its content runs edge to edge; wrap text in PanelBody. */
export function Panel({ title, hint, actions, className, children, ...props }: PanelProps): ReactNode {
  const titleId = useId();
  return (
    <section
      aria-labelledby={titleId}
      className={cn('bg-surface flex min-w-0 flex-col rounded-lg border', className)}
      {...props}
    >
      <div className="flex min-h-11 flex-wrap items-center gap-x-2.5 gap-y-1 px-4 py-2">
        <h2 id={titleId} className="font-semibold">
          {title}
        </h2>
        {hint && <div className={cn('text-faint text-xs', actions && 'max-sm:order-last max-sm:w-full')}>{hint}</div>}
        {actions && <div className="ml-auto flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

export function PanelBody({ className, ...props }: ComponentProps<'div'>): ReactNode {
  return <div className={cn('px-4 pb-4', className)} {...props} />;
}
