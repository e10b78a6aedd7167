'use client';

import type { ReactNode } from 'react';
import { EntryCard, EntryForm, UnusableLink, useOneTimeLink } from './entry';
import { NewPasswordField, TextField } from './form';

export function SetUpScreen(): ReactNode {
  const { secret, check } = useOneTimeLink('set-up');
  if (!check.data) return <UnusableLink error={check.error} />;
  return (
    <EntryCard title="Create the first administrator" lead="You can invite the rest of the team from Settings.">
      <EntryForm path="set-up" secret={secret} submitLabel="Create account">
        {(error) => (
          <>
            <TextField name="name" label="Your name" autoComplete="name" autoFocus error={error} />
            <TextField
              name="email"
              label="Email address"
              type="email"
              autoComplete="username"
              hint="To sign in with. Headroom sends no email."
              error={error}
            />
            <NewPasswordField label="Password" error={error} />
          </>
        )}
      </EntryForm>
    </EntryCard>
  );
}
