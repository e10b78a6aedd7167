'use client';

import { Suspense, useEffect, type ReactNode } from 'react';
import { connect, useConnection } from '@/components/live/connection';

/** Holds the connection. What is inside waits for the server's first word, so simulated data never shows unlabelled. */
export function Connected({ children }: { children: ReactNode }): ReactNode {
  useEffect(connect, []);
  const heard = useConnection(({ state }) => state !== 'connecting');
  return heard && <Suspense>{children}</Suspense>;
}
