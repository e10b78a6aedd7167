'use client';

import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useAction } from '@/components/live/use-action';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Panel } from '@/components/ui/panel';
import { EmptyState, Notice } from '@/components/ui/states';
import { Row, Table, Td, Th, UnseenTh } from '@/components/ui/table';
import type { NewToken } from '@/server/services/accounts/schemas/accounts';
import type { TokenSummary } from '@/server/services/accounts/tokens';
import { ConfirmDialog, FormButtons, SecretDialog } from './dialogs';
import { AccountForm, TextField } from './form';
import { NeedsRole, RoleChoice, ROLE_WORDS } from './roles';

export function TokensScreen(): ReactNode {
  return (
    <NeedsRole role="administrator">
      <TokensPanel />
    </NeedsRole>
  );
}

function TokensPanel(): ReactNode {
  const query = useLiveQuery(api.accounts.tokens.list.queryOptions(), { on: 'config' });
  const [creating, setCreating] = useState(false);
  const create = (
    <Button variant="primary" onClick={() => setCreating(true)}>
      <Plus /> New token
    </Button>
  );
  return (
    <>
      <Panel title="API tokens" hint="For programs that call the REST API" actions={create}>
        <QueryView query={query}>{({ items }) => <TokenTable tokens={items} />}</QueryView>
      </Panel>
      {query.data?.hasUnattended && (
        <Notice>
          The server also takes the administrator&apos;s token in <code className="text-xs">HEADROOM_API_TOKEN</code>.
          To revoke that one, restart the server without it.
        </Notice>
      )}
      {creating && <NewTokenDialog onClose={() => setCreating(false)} />}
    </>
  );
}

function TokenTable({ tokens }: { tokens: readonly TokenSummary[] }): ReactNode {
  const [revoking, setRevoking] = useState<TokenSummary>();
  if (tokens.length === 0)
    return <EmptyState title="No tokens yet">Give each program its own, so that you can revoke one alone.</EmptyState>;
  return (
    <>
      <Table label="API tokens">
        <thead>
          <tr>
            <Th>Name</Th>
            <Th>Ends in</Th>
            <Th>Role</Th>
            <Th>Created</Th>
            <Th>Last used</Th>
            <UnseenTh>Actions</UnseenTh>
          </tr>
        </thead>
        <tbody>
          {tokens.map((token) => (
            <Row key={token.id} className="h-11">
              <Td className="max-w-64 truncate font-medium">{token.name}</Td>
              <Td className="text-muted font-mono text-xs">{token.ending}</Td>
              <Td>{ROLE_WORDS[token.role].name}</Td>
              <Td className="text-muted max-w-72 truncate">
                <Time at={token.createdAt} /> by {token.createdBy}
              </Td>
              <Td className="text-muted">{token.usedAt === undefined ? 'Never' : <Time at={token.usedAt} />}</Td>
              <Td className="text-right">
                <Button variant="ghost" size="sm" onClick={() => setRevoking(token)}>
                  Revoke <span className="sr-only">{token.name}</span>
                </Button>
              </Td>
            </Row>
          ))}
        </tbody>
      </Table>
      {revoking && <RevokeDialog token={revoking} onClose={() => setRevoking(undefined)} />}
    </>
  );
}

function NewTokenDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { mutate, data, variables, error, isPending } = useAction(api.accounts.tokens.create.mutationOptions(), {
    errorsInPlace: true,
  });
  if (data) {
    const description = 'The program sends it in the header "Authorization: Bearer TOKEN".';
    return (
      <SecretDialog
        title={`The token for ${variables.name}`}
        description={description}
        label="Token"
        secret={data.token}
        onClose={onClose}
      />
    );
  }
  return (
    <Dialog
      title="New API token"
      description="A program that sends commands needs the operator role."
      onClose={onClose}
    >
      <AccountForm<NewToken>
        error={error}
        onSubmit={mutate}
        buttons={<FormButtons label="Create token" busy={isPending} onClose={onClose} />}
      >
        <TextField name="name" label="Name" hint="The audit log shows its changes under this name" error={error} />
        <RoleChoice />
      </AccountForm>
    </Dialog>
  );
}

function RevokeDialog({ token, onClose }: { token: TokenSummary; onClose: () => void }): ReactNode {
  const onSuccess = (): void => {
    toast.success(`Revoked ${token.name}`);
    onClose();
  };
  const revoke = useAction(api.accounts.tokens.revoke.mutationOptions({ onSuccess }), { errorsInPlace: true });
  return (
    <ConfirmDialog
      title={`Revoke ${token.name}?`}
      description="Whatever uses it is refused from its next call. This cannot be undone."
      label="Revoke token"
      action={revoke}
      onConfirm={() => revoke.mutate({ id: token.id })}
      onClose={onClose}
    />
  );
}
