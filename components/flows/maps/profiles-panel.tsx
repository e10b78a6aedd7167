import { Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { ArpValue, RatePair } from '@/components/domain/qos';
import { Term } from '@/components/domain/term';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { InputError } from '@/lib/input-error';
import type { FlowRules, Profile } from '@/server/flows/schemas/rules';
import { IconButton } from '../icon-button';
import { useDialog } from '../use-dialog';
import { RemoveDialog } from './edit-dialog';
import { requireUnchanged } from './edits';
import { ProfileDialog } from './profile-dialog';

function withoutProfile(rules: FlowRules, seen: Profile): FlowRules {
  requireUnchanged(
    seen,
    rules.profiles.find(({ name }) => name === seen.name),
  );
  if (rules.settings.defaultProfile === seen.name)
    throw new InputError('It is the default profile. Choose another in the settings first.');
  return { ...rules, profiles: rules.profiles.filter(({ name }) => name !== seen.name) };
}

export function ProfilesPanel({ rules }: { rules: FlowRules }): ReactNode {
  const operator = useHasRole('operator');
  const [dialog, open, close] = useDialog<'edit' | 'remove', Profile>();
  const subject = dialog?.subject;
  const add = (
    <Button size="sm" onClick={() => open('edit')}>
      <Plus /> Add profile
    </Button>
  );
  return (
    <Panel title="Subscriber profiles" hint="The most that a subscriber is granted" actions={operator && add}>
      <Table label="Subscriber profiles">
        <thead>
          <tr>
            <Th>Profile</Th>
            <Th>
              <Term name="IMSI" /> prefixes
            </Th>
            <Th>
              Best <Term name="ARP" />
            </Th>
            <Th>Most</Th>
            <Th colSpan={2}>Policies</Th>
          </tr>
        </thead>
        <tbody>
          {rules.profiles.map((profile) => (
            <Row key={profile.name}>
              <Td className="font-medium">
                {profile.name} {profile.name === rules.settings.defaultProfile && <Badge>Default</Badge>}
              </Td>
              <Td className="max-w-48 truncate tabular-nums">
                {profile.imsiPrefixes.join(', ') || <span className="text-faint">none</span>}
              </Td>
              <Td>
                <ArpValue
                  arp={{
                    level: profile.bestArpLevel,
                    canPreempt: profile.mayPreempt,
                    vulnerable: !profile.mayBeProtected,
                  }}
                />
              </Td>
              <Td>
                <RatePair rates={{ dlKbps: profile.maxDlKbps, ulKbps: profile.maxUlKbps }} />
              </Td>
              <Td className="text-muted min-w-56 py-1.5 whitespace-normal">
                {profile.policies ? profile.policies.join(', ') || 'None' : 'Any'}
              </Td>
              <Td className="w-0 last:pr-2">
                {operator && (
                  <>
                    <IconButton label={`Edit ${profile.name}`} Icon={Pencil} onClick={() => open('edit', profile)} />
                    <IconButton
                      label={`Remove ${profile.name}`}
                      Icon={Trash2}
                      onClick={() => open('remove', profile)}
                    />
                  </>
                )}
              </Td>
            </Row>
          ))}
        </tbody>
      </Table>
      {dialog?.kind === 'edit' && <ProfileDialog rules={rules} name={subject?.name} onClose={close} />}
      {dialog?.kind === 'remove' && subject && (
        <RemoveDialog what={subject.name} remove={(latest) => withoutProfile(latest, subject)} onClose={close} />
      )}
    </Panel>
  );
}
