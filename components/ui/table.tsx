import type { ComponentProps, ReactNode } from 'react';
import { cn } from './cn';

interface Alignment {
  /** Figures are set to the right, so that they line up. */
  numeric?: boolean;
}

/** Scrolls sideways rather than squeezing its columns. */
export function Table({ label, className, ...props }: { label: string } & ComponentProps<'table'>): ReactNode {
  return (
    <div role="group" aria-label={label} tabIndex={0} className="relative overflow-x-auto -outline-offset-2">
      <table aria-label={label} className={cn('w-full whitespace-nowrap', className)} {...props} />
    </div>
  );
}

export function Row({ className, ...props }: ComponentProps<'tr'>): ReactNode {
  return <tr className={cn('hover:bg-raised/60 border-t', className)} {...props} />;
}

export function Th({ numeric, className, ...props }: Alignment & ComponentProps<'th'>): ReactNode {
  return (
    <th
      scope="col"
      className={cn(
        'text-faint h-8 px-2 text-xs font-medium first:pl-4 last:pr-4',
        numeric ? 'text-right' : 'text-left',
        className,
      )}
      {...props}
    />
  );
}

export function Td({ numeric, className, ...props }: Alignment & ComponentProps<'td'>): ReactNode {
  return (
    <td className={cn('h-9 px-2 first:pl-4 last:pr-4', numeric && 'text-right tabular-nums', className)} {...props} />
  );
}
