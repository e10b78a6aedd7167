import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PolicyWarning } from '@/server/services/schemas/policies';

/** `named` says which level it is about, where it does not stand beside that row. */
export function WarningLine({ warning, named }: { warning: PolicyWarning; named?: boolean }): ReactNode {
  return (
    <p className="flex w-full gap-1.5 text-xs">
      <TriangleAlert aria-label="Warning" role="img" className="text-warning mt-0.5 size-3 shrink-0" />
      <span className="text-muted wrap-anywhere">
        <span className="text-warning font-medium">
          {named && `Level ${warning.level}: `}
          {warning.message}
        </span>{' '}
        {warning.advice}
      </span>
    </p>
  );
}
