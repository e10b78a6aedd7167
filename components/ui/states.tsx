import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from './cn';

interface EmptyStateProps {
  title: string;
  action?: ReactNode;
  className?: string;
  /** What to do next. */
  children?: ReactNode;
}

export function EmptyState({ title, action, className, children }: EmptyStateProps): ReactNode {
  return (
    <div className={cn('flex flex-1 flex-col items-center justify-center gap-1 px-6 py-10 text-center', className)}>
      <p className="font-medium">{title}</p>
      {children && <p className="text-faint max-w-md">{children}</p>}
      {action && <div className="mt-3 flex gap-2">{action}</div>}
    </div>
  );
}

export function Skeleton({ className }: { className?: string }): ReactNode {
  return (
    <div role="status" aria-label="Loading" className={cn('h-40 p-4', className)}>
      <div className="bg-raised size-full rounded-md motion-safe:animate-pulse" />
    </div>
  );
}

const NOTICES = {
  info: { Icon: Info, look: 'bg-raised [&>svg]:text-muted' },
  warning: { Icon: TriangleAlert, look: 'border-warning/30 bg-warning/8 [&>svg]:text-warning' },
  danger: { Icon: CircleAlert, look: 'border-danger/30 bg-danger/8 [&>svg]:text-danger' },
};

interface NoticeProps {
  tone?: keyof typeof NOTICES;
  action?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Notice({ tone = 'info', action, className, children }: NoticeProps): ReactNode {
  const { Icon, look } = NOTICES[tone];
  return (
    <div
      role={tone === 'danger' ? 'alert' : 'status'}
      className={cn('flex items-center gap-2.5 rounded-md border px-3 py-2', look, className)}
    >
      <Icon aria-hidden className="size-4 shrink-0" />
      <div className="min-w-0 flex-1 wrap-anywhere first-letter:uppercase">{children}</div>
      {action}
    </div>
  );
}
