import { Check, ChevronsUpDown, Plus } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { MenuList } from '@/components/ui/menu';
import { plural } from '@/lib/units';
import type { PolicySummary } from '@/server/services/policies/versions';
import { NewPolicyDialog } from './new-policy-dialog';

export function PolicySwitcher({
  policies,
  current,
}: {
  policies: readonly PolicySummary[];
  current: string;
}): ReactNode {
  const [creating, setCreating] = useState(false);
  const mayChange = useHasRole('operator');
  return (
    <>
      <DropdownMenu.Root modal={false}>
        <DropdownMenu.Trigger asChild>
          <Button>
            Switch policy <span className="text-faint tabular-nums">{policies.length}</span> <ChevronsUpDown />
          </Button>
        </DropdownMenu.Trigger>
        <MenuList align="end" className="max-h-96 w-72 overflow-y-auto">
          {policies.map(({ name, version, cells }) => (
            <DropdownMenu.Item key={name} asChild>
              <Link
                href={routes.policy(name)}
                aria-current={name === current ? 'page' : undefined}
                className="data-highlighted:bg-raised flex h-8 items-center gap-2 rounded px-2 outline-none"
              >
                <Check aria-hidden className={cn('size-3.5 shrink-0', name !== current && 'invisible')} />
                <span className="truncate font-medium">{name}</span>
                <span className="text-faint ml-auto shrink-0 text-xs tabular-nums">
                  v{version} · {plural(cells, 'cell')}
                </span>
              </Link>
            </DropdownMenu.Item>
          ))}
        </MenuList>
      </DropdownMenu.Root>
      {mayChange && (
        <Button onClick={() => setCreating(true)}>
          <Plus /> New policy
        </Button>
      )}
      {creating && <NewPolicyDialog policies={policies} current={current} onClose={() => setCreating(false)} />}
    </>
  );
}
