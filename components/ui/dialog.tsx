'use client';

import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { Button } from './button';
import { cn } from './cn';

const PLACEMENTS = {
  centre: 'top-[10dvh] left-1/2 max-h-[84dvh] w-[calc(100%-2rem)] max-w-md -translate-x-1/2 rounded-xl border',
  side: 'inset-y-0 right-0 w-full max-w-lg border-l',
};

interface DialogProps {
  title: ReactNode;
  description?: ReactNode;
  placement?: keyof typeof PLACEMENTS;
  className?: string;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is mounted, so its state starts afresh each time. */
export function Dialog({
  title,
  description,
  placement = 'centre',
  className,
  onClose,
  children,
}: DialogProps): ReactNode {
  // Radix gives focus back only to a trigger of its own, and these dialogs open from anywhere.
  const [opener] = useState(() => document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 bg-black/40" />
        <Radix.Content
          {...(description ? {} : { 'aria-describedby': undefined })}
          onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
          className={cn(
            'bg-surface fixed z-40 overflow-y-auto p-5 shadow-2xl outline-none',
            PLACEMENTS[placement],
            className,
          )}
        >
          <Radix.Title className="pr-8 text-base font-semibold wrap-anywhere">{title}</Radix.Title>
          {description && <Radix.Description className="text-muted mt-1">{description}</Radix.Description>}
          <div className="mt-4">{children}</div>
          <Radix.Close asChild>
            <Button variant="ghost" size="icon" aria-label="Close" className="absolute top-4 right-4">
              <X />
            </Button>
          </Radix.Close>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function DialogActions({ children }: { children: ReactNode }): ReactNode {
  return <div className="mt-5 flex justify-end gap-2">{children}</div>;
}

/** The usual foot of a dialog. Its other props are those of the button that confirms. */
export function ConfirmOrCancel({
  onCancel,
  ...confirm
}: { onCancel: () => void } & ComponentProps<typeof Button>): ReactNode {
  return (
    <DialogActions>
      <Button onClick={onCancel}>Cancel</Button>
      <Button variant="primary" {...confirm} />
    </DialogActions>
  );
}
