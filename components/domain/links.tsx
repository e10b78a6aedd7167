import type { ReactNode } from 'react';
import { Link } from '@/components/ui/link';
import type { PolicyRef } from '@/server/engine';
import { routes } from './routes';

export function CellLink({ cell }: { cell: string }): ReactNode {
  return (
    <Link href={routes.cell(cell)} className="link">
      {cell}
    </Link>
  );
}

/** `children` is the IMSI, or the name of one of the UE's bearers. */
export function SubscriberLink({ ueRef, children }: { ueRef: string; children: ReactNode }): ReactNode {
  return (
    <Link href={routes.subscriber(ueRef)} className="link tabular-nums">
      {children}
    </Link>
  );
}

/** `pinned` opens that very version, not whichever is active by then. */
export function PolicyLink({ policy, pinned }: { policy: PolicyRef; pinned?: boolean }): ReactNode {
  return (
    <Link href={routes.policy(policy.name, { version: pinned ? policy.version : undefined })} className="link">
      {policy.name} v{policy.version}
    </Link>
  );
}
