import type { ReactNode } from 'react';
import { spellRate } from '@/lib/parse-rate';
import type { FlowRules, Profile } from '@/server/flows/schemas/rules';
import { named, TextField, TickField, TicksField } from '../form/fields';
import { listIn, spell, spellList, type Values } from '../form/reader';
import { EditDialog, type EditProps } from './edit-dialog';
import { put, type Edit } from './edits';

function spellProfile(profile?: Profile): Values {
  return {
    name: spell(profile?.name),
    imsiPrefixes: profile?.imsiPrefixes.join(', ') ?? '',
    anyPolicy: spell(!profile?.policies),
    policies: spellList(profile?.policies ?? []),
    bestArpLevel: spell(profile?.bestArpLevel),
    mayPreempt: spell(profile?.mayPreempt),
    mayBeProtected: spell(profile?.mayBeProtected),
    maxDlKbps: profile ? spellRate(profile.maxDlKbps) : '',
    maxUlKbps: profile ? spellRate(profile.maxUlKbps) : '',
  };
}

function profileEdit(name: string | undefined): Edit {
  const indexIn = ({ profiles }: FlowRules): number => profiles.findIndex((profile) => profile.name === name);
  return {
    blank: spellProfile(),
    valuesIn: (rules) => (indexIn(rules) < 0 ? undefined : spellProfile(rules.profiles[indexIn(rules)])),
    apply: (rules, read) => {
      const [profiles, at] = put(rules.profiles, indexIn(rules), {
        name: read.text('name'),
        imsiPrefixes: read
          .text('imsiPrefixes')
          ?.split(/[\s,;]+/)
          .filter(Boolean),
        policies: read.flag('anyPolicy') ? undefined : listIn(read.values.policies),
        bestArpLevel: read.number('bestArpLevel'),
        mayPreempt: read.flag('mayPreempt'),
        mayBeProtected: read.flag('mayBeProtected'),
        maxDlKbps: read.rate('maxDlKbps'),
        maxUlKbps: read.rate('maxUlKbps'),
      });
      const settings =
        rules.settings.defaultProfile === name
          ? { ...rules.settings, defaultProfile: read.text('name') }
          : rules.settings;
      return { rules: { ...rules, profiles, settings }, at: `profiles[${at}]` };
    },
  };
}

export function ProfileDialog({ name, ...props }: EditProps & { name: string | undefined }): ReactNode {
  const policies = named(props.rules.policies.map((policy) => policy.name));
  return (
    <EditDialog
      {...props}
      edit={profileEdit(name)}
      title={name ? `Edit ${name}` : 'New subscriber profile'}
      description="A policy that asks for more is cut to these bounds."
    >
      {(form) => (
        <>
          <TextField form={form} name="name" label="Name" />
          <TextField form={form} name="bestArpLevel" label="Best ARP" placeholder="1 to 15" />
          <TextField
            form={form}
            name="imsiPrefixes"
            label="For IMSIs that start with"
            hint="Separate them with commas. The longest match wins."
            className="col-span-2"
          />
          <TextField form={form} name="maxDlKbps" label="Most downlink" placeholder="50 Mbit/s" />
          <TextField form={form} name="maxUlKbps" label="Most uplink" placeholder="10 Mbit/s" />
          <TickField form={form} name="mayPreempt" label="May pre-empt" />
          <TickField form={form} name="mayBeProtected" label="May be protected" />
          <TickField form={form} name="anyPolicy" label="May have any policy" className="col-span-2 border-t pt-3" />
          {!form.values.anyPolicy && (
            <TicksField form={form} name="policies" label="Only these" options={policies} className="col-span-2" />
          )}
        </>
      )}
    </EditDialog>
  );
}
