import { useMutation } from '@tanstack/react-query';
import { Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { api, faultsIn, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Form } from '@/components/ui/form';
import { EmptyState, Notice } from '@/components/ui/states';
import type { FeedStatus } from '@/server/services/schemas/feeds';
import { QueryFields, ServerFields, TimingFields, type FormProps } from './feed-fields';
import { formOf, inputOf, mayKeepCredentials } from './feed-form';
import { TrialView } from './trial-view';

/** Edits `feed`, or adds one if there is none. */
export function FeedDialog({ feed, onClose }: { feed?: FeedStatus; onClose: () => void }): ReactNode {
  const [form, setForm] = useState(() => formOf(feed));
  const onSuccess = ({ name }: FeedStatus): void => {
    toast.success(`${feed ? 'Saved' : 'Added'} ${name}`);
    onClose();
  };
  const save = useAction(api.feeds.save.mutationOptions({ onSuccess }), { errorsInPlace: true });
  const trial = useMutation(api.feeds.trial.mutationOptions({ onMutate: () => save.reset() }));
  const input = { ...inputOf(form, feed), name: feed?.name };
  const error = save.error ?? trial.error;
  const faults = faultsIn(error);
  // One that concerns the credentials as a whole has no field to stand beside.
  const hasPlace = faults.length > 0 && faults.every(({ field }) => field !== 'credentials');

  const props: FormProps = {
    form,
    onChange: (change) => {
      setForm({ ...form, ...change });
      save.reset();
      if (trial.error) trial.reset();
    },
    errorAt: (name) => faults.find(({ field }) => field.startsWith(name))?.message,
  };

  return (
    <Dialog
      title={feed ? `Edit ${feed.name}` : 'Add a feed'}
      className="top-[3dvh] max-h-[94dvh] max-w-6xl"
      onClose={onClose}
    >
      <Form onSubmit={() => save.mutate({ ...input, name: form.name.trim(), mustBeNew: !feed })}>
        <div className="grid gap-5 lg:grid-cols-2">
          <div className="flex min-w-0 flex-col gap-3">
            <ServerFields {...props} isNew={!feed} hasStored={mayKeepCredentials(form, feed)} />
            <hr />
            <QueryFields {...props} />
            <hr />
            <TimingFields {...props} />
          </div>
          <section aria-label="Trial" className="relative min-w-0 rounded-lg border">
            <div className="flex flex-col lg:absolute lg:inset-0">
              {trial.data ? (
                <TrialView trial={trial.data} isOutdated={JSON.stringify(trial.variables) !== JSON.stringify(input)} />
              ) : (
                <EmptyState title={trial.isPending ? 'Asking Prometheus…' : 'See it before you save it'}>
                  “Try it” asks once, and shows the cells and values that come back. Nothing is stored.
                </EmptyState>
              )}
            </div>
          </section>
        </div>
        {error && !hasPlace && (
          <Notice tone="danger" className="mt-3">
            {messageOf(error)}
          </Notice>
        )}
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button disabled={trial.isPending} onClick={() => trial.mutate(input)}>
            <Play /> Try it
          </Button>
          <Button type="submit" variant="primary" disabled={save.isPending}>
            {feed ? 'Save feed' : 'Add feed'}
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}
