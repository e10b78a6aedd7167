import { ArrowDown, ArrowUp } from 'lucide-react';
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

/** A heading for screen readers only, as over a column of buttons. */
export function UnseenTh({ children, ...props }: ComponentProps<'th'>): ReactNode {
  return (
    <Th {...props}>
      <span className="sr-only">{children}</span>
    </Th>
  );
}

type Order = 'asc' | 'desc';

interface SortableThProps extends Alignment {
  /** Undefined while the table is sorted by another column. */
  order: Order | undefined;
  /** What the first press asks for. */
  first: Order;
  onSort: (order: Order) => void;
  className?: string;
  children: ReactNode;
}

export function SortableTh({ order, first, onSort, numeric, className, children }: SortableThProps): ReactNode {
  const rising = order === 'asc';
  const Arrow = rising ? ArrowUp : ArrowDown;
  return (
    <Th numeric={numeric} className={className} aria-sort={order && (rising ? 'ascending' : 'descending')}>
      <button
        type="button"
        onClick={() => onSort(order ? (rising ? 'desc' : 'asc') : first)}
        className={cn(
          'hover:text-ink inline-flex h-6 items-center gap-1 rounded-xs',
          numeric && 'flex-row-reverse',
          order && 'text-ink',
        )}
      >
        {children} {order && <Arrow aria-hidden className="size-3" />}
      </button>
    </Th>
  );
}

export function Td({ numeric, className, ...props }: Alignment & ComponentProps<'td'>): ReactNode {
  return (
    <td className={cn('h-9 px-2 first:pl-4 last:pr-4', numeric && 'text-right tabular-nums', className)} {...props} />
  );
}
