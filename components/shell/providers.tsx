'use client';

import { QueryClientProvider } from '@tanstack/react-query';
import { ThemeProvider } from 'next-themes';
import { NuqsAdapter } from 'nuqs/adapters/next/app';
import { Tooltip } from 'radix-ui';
import type { ReactNode } from 'react';
import { Toaster } from 'sonner';
import { queryClient } from '@/components/live/api';

const TOAST_CLASSES = {
  toast: 'bg-surface! border-line-strong! text-ink! font-sans!',
  description: 'text-muted!',
  actionButton: 'bg-accent-solid! text-white!',
};

export function Providers({ nonce, children }: { nonce: string | undefined; children: ReactNode }): ReactNode {
  return (
    <ThemeProvider attribute="class" disableTransitionOnChange nonce={nonce}>
      <QueryClientProvider client={queryClient}>
        <NuqsAdapter>
          <Tooltip.Provider delayDuration={250}>{children}</Tooltip.Provider>
        </NuqsAdapter>
      </QueryClientProvider>
      <Toaster position="bottom-center" toastOptions={{ classNames: TOAST_CLASSES }} />
    </ThemeProvider>
  );
}
