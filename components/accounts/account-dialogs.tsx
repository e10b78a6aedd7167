import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { Dialog } from '@/components/ui/dialog';
import type { AccountSummary } from '@/server/services/accounts/people';
import { LINK_LIFETIME_DAYS, type Invitation } from '@/server/services/accounts/schemas/accounts';
import type { Role } from '@/server/services/schemas/roles';
import { ConfirmDialog, FormButtons, SecretDialog } from './dialogs';
import { AccountForm, TextField } from './form';
import { RoleChoice } from './roles';

interface Closable {
  onClose: () => void;
}

export function LinkDialog({ name, link, onClose }: Closable & { name: string; link: string }): ReactNode {
  return (
    <SecretDialog
      title={`Send this link to ${name}`}
      description={`Whoever opens it chooses the account's password, so send it privately. It works once, for ${LINK_LIFETIME_DAYS} days.`}
      label="One-time link"
      secret={link}
      onClose={onClose}
    />
  );
}

export function InviteDialog({ onClose }: Closable): ReactNode {
  const { mutate, data, variables, error, isPending } = useAction(api.accounts.invite.mutationOptions(), {
    errorsInPlace: true,
  });
  if (data) return <LinkDialog name={variables.name} link={data.link} onClose={onClose} />;
  return (
    <Dialog
      title="Invite somebody"
      description="You get a link to pass on, and they choose their own password."
      onClose={onClose}
    >
      <AccountForm<Invitation>
        error={error}
        onSubmit={mutate}
        buttons={<FormButtons label="Create link" busy={isPending} onClose={onClose} />}
      >
        <TextField name="name" label="Name" error={error} />
        <TextField name="email" label="Email address" type="email" error={error} />
        <RoleChoice />
      </AccountForm>
    </Dialog>
  );
}

export function RoleDialog({ account, onClose }: Closable & { account: AccountSummary }): ReactNode {
  const { mutate, error, isPending } = useAction(api.accounts.setRole.mutationOptions({ onSuccess: onClose }), {
    errorsInPlace: true,
  });
  return (
    <Dialog
      title={`Change the role of ${account.name}`}
      description="It takes effect at once, in open consoles too."
      onClose={onClose}
    >
      <AccountForm
        error={error}
        onSubmit={({ role }: { role: Role }) => mutate({ id: account.id, role })}
        buttons={<FormButtons label="Change role" busy={isPending} onClose={onClose} />}
      >
        <RoleChoice initial={account.role} />
      </AccountForm>
    </Dialog>
  );
}

export function RemoveAccountDialog({ account, onClose }: Closable & { account: AccountSummary }): ReactNode {
  const onSuccess = (): void => {
    toast.success(`Removed ${account.name}`);
    onClose();
  };
  const remove = useAction(api.accounts.remove.mutationOptions({ onSuccess }), { errorsInPlace: true });
  return (
    <ConfirmDialog
      title={`Remove ${account.name}?`}
      description="They are signed out at once. Their entries in the audit log stay, and so do any API tokens that they created."
      label="Remove account"
      action={remove}
      onConfirm={() => remove.mutate({ id: account.id })}
      onClose={onClose}
    />
  );
}
