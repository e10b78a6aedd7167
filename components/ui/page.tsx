import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from './link';

interface PageProps {
  title: ReactNode;
  parent?: { href: string; label: string };
  /** Beside the title: a badge, or one quiet line. On a phone it has a row, which is kept free while it loads. */
  aside?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page(props: PageProps): ReactNode {
  const { title, parent, aside, actions, children } = props;
  return (
    <div className="flex scroll-mt-96 flex-col gap-3">
      <div className="flex min-h-8 flex-wrap items-center gap-x-3 gap-y-2">
        <div className="flex min-w-0 items-center gap-1.5 text-lg tracking-tight">
          {parent && (
            <>
              <Link href={parent.href} className="text-faint hover:text-ink rounded-xs">
                {parent.label}
              </Link>
              <ChevronRight aria-hidden className="text-faint size-4 shrink-0" />
            </>
          )}
          <h1 className="truncate font-semibold">{title}</h1>
        </div>
        {'aside' in props && (
          <div className="text-muted flex min-h-5 flex-wrap items-center gap-2 max-sm:w-full">{aside}</div>
        )}
        {actions && <div className="flex flex-wrap items-center gap-2 sm:ml-auto">{actions}</div>}
      </div>
      {children}
    </div>
  );
}
