import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { VersionOptions } from '@/components/lab/version-options';
import { api } from '@/components/live/api';
import { Field, Select } from '@/components/ui/form';
import type { OwnPolicy } from '@/server/services/schemas/lab';

interface PolicyFieldsProps {
  choice: OwnPolicy;
  /** Stays on offer beside the stored policies. */
  draft: OwnPolicy | undefined;
  onChange: (choice: OwnPolicy) => void;
}

export function PolicyFields({ choice, draft, onChange }: PolicyFieldsProps): ReactNode {
  const { name } = choice;
  const policies = useQuery(api.policies.list.queryOptions());
  const detail = useQuery(api.policies.get.queryOptions({ name }, { enabled: choice.from === 'stored' })).data;
  return (
    <>
      <Field label="Policy" error={policies.isError ? 'your policies could not be listed' : undefined}>
        {(control) => (
          <Select
            {...control}
            value={choice.from === 'draft' ? '' : name}
            onChange={({ target: { value } }) => onChange(draft && !value ? draft : { from: 'stored', name: value })}
          >
            {draft && <option value="">Draft of {draft.name}</option>}
            {policies.data?.map((policy) => (
              <option key={policy.name} value={policy.name}>
                {policy.name}
              </option>
            ))}
          </Select>
        )}
      </Field>
      <Field label="Version">
        {(control) =>
          choice.from === 'stored' && detail ? (
            <Select
              {...control}
              value={choice.version ?? detail.activeVersion}
              onChange={({ target }) => onChange({ ...choice, version: Number(target.value) })}
            >
              <VersionOptions detail={detail} />
            </Select>
          ) : (
            <Select {...control} disabled>
              <option>{choice.from === 'draft' && 'Not saved'}</option>
            </Select>
          )
        }
      </Field>
    </>
  );
}
