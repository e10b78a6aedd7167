import type { ReactNode } from 'react';
import { useHasRole } from '@/components/live/use-role';
import { useConnection } from '@/components/live/connection';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { ROLES, type Role } from '@/server/services/schemas/roles';

export const ROLE_WORDS: Record<Role, { name: string; may: string }> = {
  viewer: { name: 'Viewer', may: 'Watches the network. IMSIs are masked.' },
  operator: {
    name: 'Operator',
    may: 'Also changes policies and cells, acts on the network, and sees full IMSIs and the audit log.',
  },
  administrator: { name: 'Administrator', may: 'Also manages accounts, API tokens, alarm receivers and automation.' },
};

export function RoleChoice({ initial = 'viewer' }: { initial?: Role }): ReactNode {
  return (
    <fieldset>
      <legend className="text-muted mb-1 text-xs font-medium">Role</legend>
      <div className="divide-y rounded-md border">
        {ROLES.map((role) => (
          <label key={role} className="has-checked:bg-raised/60 flex cursor-pointer gap-2.5 px-3 py-2">
            <input
              type="radio"
              name="role"
              value={role}
              defaultChecked={role === initial}
              className="accent-accent-solid mt-0.75 size-3.5 shrink-0"
            />
            <span className="font-medium">
              {ROLE_WORDS[role].name}{' '}
              <span className="text-muted block text-xs font-normal">{ROLE_WORDS[role].may}</span>
            </span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

/** For a screen that a link may lead anybody to. */
export function NeedsRole({ role, children }: { role: Role; children: ReactNode }): ReactNode {
  const known = useConnection(({ pulse }) => pulse !== undefined);
  if (useHasRole(role)) return children;
  return (
    known && (
      <Card>
        <EmptyState title={`This screen needs the ${role} role`}>An administrator can change yours.</EmptyState>
      </Card>
    )
  );
}
