import { useMutation, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useSyncExternalStore, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { messageOf } from '@/components/live/api';
import { Button, ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/panel';
import { Notice, Skeleton } from '@/components/ui/states';
import { callAuth, returnAddress } from './auth';
import { AccountForm } from './form';

export function EntryCard({
  title,
  lead,
  children,
}: {
  title: string;
  lead?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <Card className="flex flex-col gap-4 rounded-xl p-6 shadow-sm">
      <div>
        <h1 className="text-base font-semibold wrap-anywhere">{title}</h1>
        {lead && <p className="text-muted mt-1 wrap-anywhere">{lead}</p>}
      </div>
      {children}
    </Card>
  );
}

interface EntryFormProps {
  /** Below /api/auth. It signs the browser in. */
  path: string;
  secret?: string;
  submitLabel: string;
  children: (error: unknown) => ReactNode;
}

export function EntryForm({ path, secret, submitLabel, children }: EntryFormProps): ReactNode {
  const { mutate, error, isPending, isSuccess } = useMutation({
    mutationFn: (values: object) => callAuth(path, { ...values, secret }),
    // A whole new page, so that nothing of the last person's is left, nor a link's secret in the history.
    onSuccess: () => location.replace(returnAddress(location.href)),
  });
  const button = (
    <Button type="submit" variant="primary" disabled={isPending || isSuccess} className="mt-5 h-9 w-full">
      {submitLabel}
    </Button>
  );
  return (
    <AccountForm error={error} onSubmit={(values: object) => mutate(values)} buttons={button}>
      {children(error)}
    </AccountForm>
  );
}

function onHashChange(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

/** The secret of a one-time link, and what the server says of it. */
export function useOneTimeLink<Answer>(path: string): { secret: string | undefined; check: UseQueryResult<Answer> } {
  const secret = useSyncExternalStore(
    onHashChange,
    () => location.hash.slice(1),
    () => undefined,
  );
  const check = useQuery({
    queryKey: [path, secret],
    queryFn: () => callAuth<Answer>(`${path}/check`, { secret }),
    enabled: secret !== undefined,
  });
  return { secret, check };
}

/** For a link that is still being checked, or has failed that. */
export function UnusableLink({ error }: { error: Error | null }): ReactNode {
  if (!error) return <Skeleton className="h-80 p-0" />;
  return (
    <EntryCard title="This link cannot be used">
      <Notice tone="warning">{messageOf(error)}</Notice>
      <ButtonLink href={routes.signIn()}>Go to sign-in</ButtonLink>
    </EntryCard>
  );
}
