import { useMutation } from '@tanstack/react-query';
import { ChevronsUpDown, KeyRound, LogIn, LogOut } from 'lucide-react';
import { DropdownMenu as Menu } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { routes } from '@/components/domain/routes';
import { messageOf } from '@/components/live/api';
import { useConnection } from '@/components/live/connection';
import { Dialog } from '@/components/ui/dialog';
import { MenuList } from '@/components/ui/menu';
import { DEMO_ACTOR, type ChangePassword } from '@/server/services/accounts/schemas/accounts';
import { callAuth } from './auth';
import { Avatar } from './avatar';
import { FormButtons } from './dialogs';
import { AccountForm, NewPasswordField, TextField } from './form';
import { ROLE_WORDS } from './roles';

const ITEM_CLASS =
  'data-highlighted:bg-raised [&>svg]:text-muted flex h-8 cursor-pointer items-center gap-2 rounded px-2 outline-none [&>svg]:size-3.5';

function goToSignIn(): void {
  location.assign(routes.signIn());
}

function signOut(): void {
  callAuth('sign-out', {}).then(goToSignIn, (error: unknown) =>
    toast.error(`You are still signed in. ${messageOf(error)}`),
  );
}

export function AccountMenu(): ReactNode {
  const name = useConnection(({ pulse }) => pulse?.actor.name);
  const role = useConnection(({ pulse }) => pulse?.actor.role);
  const isDemo = useConnection(({ pulse }) => pulse?.actor.id === DEMO_ACTOR.id);
  const [changing, setChanging] = useState(false);
  if (name === undefined || role === undefined) return null;
  return (
    <>
      <Menu.Root modal={false}>
        <Menu.Trigger className="hover:bg-raised flex items-center gap-2 rounded-md p-1.5 text-left max-lg:mr-2 max-lg:self-center lg:mx-2 lg:mb-2">
          <Avatar name={name} />
          <span className="min-w-0 flex-1 max-lg:sr-only">
            <span className="sr-only">Account: </span>
            <span className="block truncate text-xs font-medium">{name}</span>
            <span className="text-faint text-2xs block">{ROLE_WORDS[role].name}</span>
          </span>
          <ChevronsUpDown aria-hidden className="text-faint size-3.5 shrink-0 max-lg:hidden" />
        </Menu.Trigger>
        <MenuList align="start" className="w-60">
          <Menu.Label className="px-2 py-1.5">
            <span className="block truncate font-medium">{name}</span>
            <span className="text-faint text-xs">
              {isDemo ? 'The demo is open to anybody on this machine.' : `Signed in with the ${role} role`}
            </span>
          </Menu.Label>
          <Menu.Separator className="bg-line -mx-1 my-1 h-px" />
          {isDemo ? (
            <Menu.Item className={ITEM_CLASS} onSelect={goToSignIn}>
              <LogIn /> Sign in to an account
            </Menu.Item>
          ) : (
            <>
              <Menu.Item className={ITEM_CLASS} onSelect={() => setChanging(true)}>
                <KeyRound /> Change password
              </Menu.Item>
              <Menu.Item className={ITEM_CLASS} onSelect={signOut}>
                <LogOut /> Sign out
              </Menu.Item>
            </>
          )}
        </MenuList>
      </Menu.Root>
      {changing && <PasswordDialog onClose={() => setChanging(false)} />}
    </>
  );
}

function PasswordDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { mutate, error, isPending } = useMutation({
    mutationFn: (change: ChangePassword) => callAuth('change-password', change),
    onSuccess: () => {
      toast.success('Changed your password');
      onClose();
    },
  });
  return (
    <Dialog title="Change your password" description="This signs you out of every other browser." onClose={onClose}>
      <AccountForm<ChangePassword>
        error={error}
        onSubmit={mutate}
        buttons={<FormButtons label="Change password" busy={isPending} onClose={onClose} />}
      >
        <TextField
          name="currentPassword"
          label="Current password"
          type="password"
          autoComplete="current-password"
          error={error}
        />
        <NewPasswordField label="New password" error={error} />
      </AccountForm>
    </Dialog>
  );
}
