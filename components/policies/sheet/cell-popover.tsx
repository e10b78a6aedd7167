import { Popover } from 'radix-ui';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { FLOATING_CLASS } from '@/components/ui/tooltip';
import { CELL_CLASS, CellChevron, type CellControlProps } from './controls';

interface CellPopoverProps extends Pick<CellControlProps, 'readOnly' | 'control'> {
  summary: ReactNode;
  className: string;
  children: ReactNode;
}

/** A cell whose value takes more than a line to edit. */
export function CellPopover({ readOnly, control, summary, className, children }: CellPopoverProps): ReactNode {
  return (
    <Popover.Root>
      <Popover.Trigger {...control} disabled={readOnly} className={cn(CELL_CLASS, 'pr-6 text-left')}>
        {summary}
        {!readOnly && <CellChevron />}
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label={control['aria-label']}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          className={cn(FLOATING_CLASS, 'flex max-w-[calc(100vw-1rem)] flex-col', className)}
        >
          {children}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
