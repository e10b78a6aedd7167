'use client';

import type { ReactNode } from 'react';
import type { LinkHolder } from '@/server/services/accounts/passwords';
import { EntryCard, EntryForm, UnusableLink, useOneTimeLink } from './entry';
import { NewPasswordField, TextField } from './form';

export function SetPasswordScreen(): ReactNode {
  const { secret, check } = useOneTimeLink<LinkHolder>('set-password');
  if (!check.data) return <UnusableLink error={check.error} />;
  const { name, email, role } = check.data;
  return (
    <EntryCard title="Choose a password" lead={`This link is for ${name}, who has the ${role} role.`}>
      <EntryForm path="set-password" secret={secret} submitLabel="Save and sign in">
        {(error) => (
          <>
            <TextField
              name="email"
              label="Email address"
              autoComplete="username"
              readOnly
              value={email}
              error={error}
            />
            <NewPasswordField label="Password" error={error} />
          </>
        )}
      </EntryForm>
    </EntryCard>
  );
}
