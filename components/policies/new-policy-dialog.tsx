import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { client, messageOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Field, Form, Input, Select } from '@/components/ui/form';
import { parseInput } from '@/lib/input-error';
import { nameSchema } from '@/server/engine/schemas/primitives';
import type { PolicyRef } from '@/server/engine';

async function copyPolicy({ name, from }: { name: string; from: string }): Promise<PolicyRef> {
  parseInput(nameSchema, name);
  const { policy, version } = await client.policies.get.query({ name: from });
  return client.policies.save.mutate({ name, policy, note: `Copy of ${from} v${version}`, baseVersion: 0 });
}

interface NewPolicyDialogProps {
  policies: readonly PolicyRef[];
  current: string;
  onClose: () => void;
}

export function NewPolicyDialog({ policies, current, onClose }: NewPolicyDialogProps): ReactNode {
  const router = useRouter();
  const [name, setName] = useState('');
  const [from, setFrom] = useState((policies.find((policy) => policy.name === current) ?? policies[0])?.name ?? '');
  const onSuccess = (created: PolicyRef): void => {
    router.push(routes.policy(created.name));
    onClose();
  };
  const create = useAction({ mutationFn: copyPolicy, onSuccess }, { errorsInPlace: true });
  return (
    <Dialog
      title="New policy"
      description="It starts as a copy, and acts on no cell until you assign it."
      onClose={onClose}
    >
      <Form className="flex flex-col gap-3" onSubmit={() => create.mutate({ name: name.trim(), from })}>
        <Field label="Name" error={create.error ? messageOf(create.error) : undefined}>
          {(control) => (
            <Input
              {...control}
              value={name}
              placeholder="e.g. Match day"
              onChange={(event) => {
                setName(event.target.value);
                create.reset();
              }}
            />
          )}
        </Field>
        <Field label="Copy of">
          {(control) => (
            <Select {...control} value={from} onChange={(event) => setFrom(event.target.value)}>
              {policies.map((policy) => (
                <option key={policy.name} value={policy.name}>
                  {policy.name} v{policy.version}
                </option>
              ))}
            </Select>
          )}
        </Field>
        <ConfirmOrCancel onCancel={onClose} type="submit" disabled={create.isPending}>
          Create policy
        </ConfirmOrCancel>
      </Form>
    </Dialog>
  );
}
