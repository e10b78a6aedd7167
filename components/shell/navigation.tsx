import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useHasRole } from '@/components/live/use-role';
import { Link } from '@/components/ui/link';
import { useCurrentInView } from '@/components/ui/use-current-in-view';
import { GROUPS } from './destinations';

/** A column beside the screen, or on a phone a row above it. */
export function Navigation(): ReactNode {
  const section = `/${usePathname().split('/')[1] ?? ''}`;
  const operator = useHasRole('operator');
  const row = useCurrentInView([section, operator].join());
  return (
    <nav
      ref={row}
      aria-label="Screens"
      className="flex gap-1 overflow-x-auto p-2 max-lg:order-last max-lg:w-full lg:flex-1 lg:flex-col lg:gap-4"
    >
      {GROUPS.map(({ name, destinations }) => (
        <div key={name} className="flex gap-0.5 lg:flex-col">
          <p className="text-faint text-2xs px-2.5 pb-1 font-medium max-lg:hidden">{name}</p>
          {destinations
            .filter(({ hiddenFromViewers }) => operator || !hiddenFromViewers)
            .map(({ href, label, Icon, badge }) => (
              <Link
                key={href}
                href={href}
                prefetch
                aria-current={href === section ? 'page' : undefined}
                className="text-muted hover:text-ink aria-[current]:bg-raised aria-[current]:text-ink flex h-8 items-center gap-2.5 rounded-md px-2.5 font-medium whitespace-nowrap"
              >
                <Icon aria-hidden className="size-4 shrink-0" /> {label} {badge}
              </Link>
            ))}
        </div>
      ))}
    </nav>
  );
}
