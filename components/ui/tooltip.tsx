'use client';

import { Tooltip as Radix } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

export const FLOATING_CLASS = 'bg-surface border-line-strong/70 z-50 rounded-md border shadow-lg shadow-black/15';

/** Shows on hover and on keyboard focus, so the child must be focusable. */
export function Tooltip({ content, children }: { content: ReactNode; children: ReactElement }): ReactNode {
  return (
    <Radix.Root>
      <Radix.Trigger asChild>{children}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content sideOffset={6} collisionPadding={8} className={`${FLOATING_CLASS} max-w-72 px-2.5 py-2 text-xs`}>
          {content}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
