'use client';

import { useQuery } from '@tanstack/react-query';
import { useEffect, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Skeleton } from '@/components/ui/states';
import { callAuth, returnAddress } from './auth';
import { EntryCard, EntryForm } from './entry';
import { TextField } from './form';

type Standing = 'signed in' | 'open demo' | 'not set up' | 'signed out';

/** If the server cannot say, the form shows, and sending it gives the reason. */
async function findStanding(): Promise<Standing> {
  const [session, setUp] = await Promise.all([
    callAuth<{ email?: string }>('session').catch(() => undefined),
    callAuth<{ pending: boolean }>('set-up').catch(() => undefined),
  ]);
  if (session) return session.email === undefined ? 'open demo' : 'signed in';
  return setUp?.pending ? 'not set up' : 'signed out';
}

function goOn(): void {
  location.replace(returnAddress(location.href));
}

export function SignInScreen(): ReactNode {
  // Tabs that were sent here together go back by themselves once one of them has signed in.
  const { data: standing } = useQuery({ queryKey: ['standing'], queryFn: findStanding, refetchOnWindowFocus: true });
  useEffect(() => {
    if (standing === 'signed in') goOn();
  }, [standing]);

  if (standing === undefined || standing === 'signed in') return <Skeleton className="h-72 p-0" />;
  if (standing === 'not set up') {
    return (
      <EntryCard
        title="Headroom has no accounts yet"
        lead="Open the set-up link that the server printed when it started, below the line with its address. If that is lost, restart the server for a new one."
      />
    );
  }
  return (
    <>
      <EntryCard title="Sign in">
        <EntryForm path="sign-in/email" submitLabel="Sign in">
          {(error) => (
            <>
              <TextField
                name="email"
                label="Email address"
                type="email"
                autoComplete="username"
                autoFocus
                error={error}
              />
              <TextField
                name="password"
                label="Password"
                type="password"
                autoComplete="current-password"
                error={error}
              />
            </>
          )}
        </EntryForm>
        {standing === 'open demo' && <Button onClick={goOn}>Open the demo without signing in</Button>}
      </EntryCard>
      <p className="text-faint text-center text-xs">Forgotten your password? Ask an administrator for a link.</p>
    </>
  );
}
