import { Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { InputError } from '@/lib/input-error';
import { ACCESS_NAMES } from '@/server/engine/schemas/cell';
import type { FlowPolicy } from '@/server/flows/schemas/policy';
import type { FlowRules } from '@/server/flows/schemas/rules';
import { IconButton } from '../icon-button';
import { ACCESSES, Terms } from '../terms';
import { useDialog } from '../use-dialog';
import { RemoveDialog } from './edit-dialog';
import { dataNetworkInWords, requireUnchanged } from './edits';
import { fallbackInWords } from './fallback';
import { PolicyDialog } from './policy-dialog';

function withoutPolicy(rules: FlowRules, seen: FlowPolicy): FlowRules {
  const { name } = seen;
  requireUnchanged(
    seen,
    rules.policies.find((policy) => policy.name === name),
  );
  const user = rules.maps.find(({ umbrella, entries }) => [umbrella, ...entries].some(({ policy }) => policy === name));
  if (user)
    throw new InputError(`The QoS map for ${dataNetworkInWords(user.dataNetwork)} still uses it. Change that first.`);
  return {
    ...rules,
    policies: rules.policies.filter((policy) => policy.name !== name),
    profiles: rules.profiles.map((profile) => ({
      ...profile,
      policies: profile.policies?.filter((each) => each !== name),
    })),
  };
}

function traitsOf({
  preAuthorised,
  ownBearer,
  separateKeys,
  tokens,
  sharingId,
  gateways,
  fallback,
}: FlowPolicy): string[] {
  const traits = [
    preAuthorised && 'Pre-authorised',
    ownBearer && 'Own bearer',
    separateKeys && 'Separate keys',
    { NONE: '', PLAIN: 'Tokens', REFLECTIVE: 'Reflective tokens' }[tokens],
    sharingId && `Shares ${sharingId}`,
    ...gateways.map(({ gateway, access, area, cell }) => {
      const where = [access && ACCESS_NAMES[access], area, cell].filter(Boolean).join(', ');
      return `Gateway ${gateway}${where && ` in ${where}`}`;
    }),
    fallback && `Fallback: ${fallbackInWords(fallback).toLowerCase()}`,
  ];
  return [...new Set(traits.flatMap((trait) => trait || []))];
}

export function PoliciesPanel({ rules }: { rules: FlowRules }): ReactNode {
  const operator = useHasRole('operator');
  const [dialog, open, close] = useDialog<'edit' | 'remove', FlowPolicy>();
  const subject = dialog?.subject;
  const add = (
    <Button size="sm" onClick={() => open('edit')}>
      <Plus /> Add policy
    </Button>
  );
  return (
    <Panel title="Flow policies" hint="Each kind of access uses only its own parameters" actions={operator && add}>
      <Table label="Flow policies">
        <thead>
          <tr>
            <Th>Policy</Th>
            {ACCESSES.map((access) => (
              <Th key={access}>{ACCESS_NAMES[access]}</Th>
            ))}
            <Th colSpan={2}>Treatment</Th>
          </tr>
        </thead>
        <tbody>
          {rules.policies.map((policy) => (
            <Row key={policy.name}>
              <Td className="max-w-48 truncate font-medium">{policy.name}</Td>
              {ACCESSES.map((access) => {
                const terms = policy.parameters[access];
                return (
                  <Td key={access} className="py-1.5 pr-4 *:flex-col *:items-start">
                    {terms ? <Terms access={access} terms={terms} /> : <span className="text-faint">Not offered</span>}
                  </Td>
                );
              })}
              <Td className="py-1.5">
                <span className="flex max-w-72 flex-wrap gap-1">
                  {traitsOf(policy).map((trait) => (
                    <Badge key={trait}>{trait}</Badge>
                  ))}
                </span>
              </Td>
              <Td className="w-0 last:pr-2">
                {operator && (
                  <>
                    <IconButton label={`Edit ${policy.name}`} Icon={Pencil} onClick={() => open('edit', policy)} />
                    <IconButton label={`Remove ${policy.name}`} Icon={Trash2} onClick={() => open('remove', policy)} />
                  </>
                )}
              </Td>
            </Row>
          ))}
        </tbody>
      </Table>
      {dialog?.kind === 'edit' && <PolicyDialog rules={rules} name={subject?.name} onClose={close} />}
      {dialog?.kind === 'remove' && subject && (
        <RemoveDialog what={subject.name} remove={(latest) => withoutPolicy(latest, subject)} onClose={close} />
      )}
    </Panel>
  );
}
