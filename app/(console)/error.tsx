'use client';

import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/states';

export default function ScreenError({ error, reset }: { error: Error; reset: () => void }): ReactNode {
  return (
    <EmptyState title="This screen could not be drawn" action={<Button onClick={reset}>Try again</Button>}>
      {error.message} The server carries on regardless.
    </EmptyState>
  );
}
