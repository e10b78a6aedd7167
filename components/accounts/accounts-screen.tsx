'use client';

import { Link2, Pencil, Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { api } from '@/components/live/api';
import { useConnection } from '@/components/live/connection';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useAction } from '@/components/live/use-action';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th, UnseenTh } from '@/components/ui/table';
import { plural } from '@/lib/units';
import type { AccountSummary } from '@/server/services/accounts/people';
import { InviteDialog, LinkDialog, RemoveAccountDialog, RoleDialog } from './account-dialogs';
import { Avatar } from './avatar';
import { NeedsRole, ROLE_WORDS } from './roles';

export function AccountsScreen(): ReactNode {
  return (
    <NeedsRole role="administrator">
      <AccountsPanel />
    </NeedsRole>
  );
}

function AccountsPanel(): ReactNode {
  const query = useLiveQuery(api.accounts.list.queryOptions(), { on: 'config' });
  const [inviting, setInviting] = useState(false);
  const invite = (
    <Button variant="primary" onClick={() => setInviting(true)}>
      <Plus /> Invite
    </Button>
  );
  return (
    <Panel title="Accounts" hint={query.data && plural(query.data.length, 'person', 'people')} actions={invite}>
      <QueryView query={query}>
        {(accounts) =>
          accounts.length === 0 ? (
            <EmptyState title="No accounts yet">
              Invite somebody, and open their link to see Headroom as they would.
            </EmptyState>
          ) : (
            <Table label="Accounts">
              <thead>
                <tr>
                  <Th>Name</Th>
                  <Th>Email address</Th>
                  <Th>Role</Th>
                  <Th>Last signed in</Th>
                  <UnseenTh>Actions</UnseenTh>
                </tr>
              </thead>
              <tbody>
                {accounts.map((account) => (
                  <AccountRow key={account.id} account={account} />
                ))}
              </tbody>
            </Table>
          )
        }
      </QueryView>
      {inviting && <InviteDialog onClose={() => setInviting(false)} />}
    </Panel>
  );
}

function AccountRow({ account }: { account: AccountSummary }): ReactNode {
  const { id, name, email, role, hasPassword, signedInAt } = account;
  const isMine = useConnection(({ pulse }) => pulse?.actor.id === id);
  const [dialog, setDialog] = useState<'role' | 'remove'>();
  const link = useAction(api.accounts.issueLink.mutationOptions());
  const close = (): void => setDialog(undefined);
  return (
    <Row className="h-11">
      <Td>
        <div className="flex items-center gap-2 font-medium">
          <Avatar name={name} /> <span className="max-w-56 truncate">{name}</span>
          {isMine && <Badge>You</Badge>}
          <LinkState account={account} />
        </div>
      </Td>
      <Td className="text-muted max-w-64 truncate">{email}</Td>
      <Td>
        <Button
          variant="ghost"
          aria-label={`${ROLE_WORDS[role].name}: change the role of ${name}`}
          onClick={() => setDialog('role')}
          className="text-ink -ml-2 h-7 px-2 font-normal"
        >
          {ROLE_WORDS[role].name} <Pencil className="text-faint size-3!" />
        </Button>
      </Td>
      <Td className="text-muted">{signedInAt === undefined ? 'Never' : <Time at={signedInAt} />}</Td>
      <Td>
        <div className="flex justify-end gap-1">
          <Button variant="ghost" size="sm" disabled={link.isPending} onClick={() => link.mutate({ id })}>
            <Link2 /> {hasPassword ? 'Reset link' : 'New invitation'} <span className="sr-only">for {name}</span>
          </Button>
          <Button variant="ghost" size="icon" aria-label={`Remove ${name}`} onClick={() => setDialog('remove')}>
            <Trash2 />
          </Button>
        </div>
        {link.data && <LinkDialog name={name} link={link.data.link} onClose={link.reset} />}
        {dialog === 'role' && <RoleDialog account={account} onClose={close} />}
        {dialog === 'remove' && <RemoveAccountDialog account={account} onClose={close} />}
      </Td>
    </Row>
  );
}

function LinkState({ account: { hasPassword, linkExpiresAt = 0 } }: { account: AccountSummary }): ReactNode {
  const linkIsOut = useConnection(({ now }) => now < linkExpiresAt);
  if (linkIsOut) return <Badge tone="accent">{hasPassword ? 'Reset link out' : 'Invited'}</Badge>;
  return !hasPassword && <Badge tone="warning">Invitation expired</Badge>;
}
