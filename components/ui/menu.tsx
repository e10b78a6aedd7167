import { DropdownMenu } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';
import { cn } from './cn';
import { FLOATING_CLASS } from './tooltip';

/** The floating list of a `DropdownMenu.Root`. */
export function MenuList({ className, ...props }: ComponentProps<typeof DropdownMenu.Content>): ReactNode {
  return (
    <DropdownMenu.Portal>
      <DropdownMenu.Content
        sideOffset={4}
        collisionPadding={8}
        className={cn(FLOATING_CLASS, 'p-1', className)}
        {...props}
      />
    </DropdownMenu.Portal>
  );
}
