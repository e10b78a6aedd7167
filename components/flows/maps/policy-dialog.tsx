import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { ACCESS_NAMES, type Access } from '@/server/engine/schemas/cell';
import { WIFI_CATEGORY_WORDS } from '@/server/flows/schemas/words';
import { ChoiceField, Group, TextField, TickField, type Form, type Option } from '../form/fields';
import { IconButton } from '../icon-button';
import { ACCESSES } from '../terms';
import { EditDialog, type EditProps } from './edit-dialog';
import { FALLBACK_OPTIONS } from './fallback';
import { gatewaysIn, policyEdit, spellGateways } from './policy-edit';

const TOKEN_OPTIONS: Option[] = [
  ['NONE', 'None'],
  ['PLAIN', 'One for each direction'],
  ['REFLECTIVE', 'Reflective: the uplink opens the downlink'],
];

export function PolicyDialog({ name, ...props }: EditProps & { name: string | undefined }): ReactNode {
  return (
    <EditDialog
      {...props}
      edit={policyEdit(name)}
      title={name ? `Edit ${name}` : 'New flow policy'}
      className="top-[4dvh] max-h-[92dvh] max-w-3xl"
    >
      {(form) => (
        <>
          <TextField form={form} name="name" label="Name" />
          <TextField form={form} name="sharingId" label="Sharing group" placeholder="none" />
          <div className="col-span-full flex flex-col gap-2 border-t pt-3">
            {ACCESSES.map((access) => (
              <TermsFields key={access} form={form} access={access} />
            ))}
          </div>
          <div className="col-span-full grid gap-3 border-t pt-3 sm:grid-cols-2">
            <ChoiceField form={form} name="tokens" label="Tokens" options={TOKEN_OPTIONS} />
            <ChoiceField
              form={form}
              name="fallback"
              label="If the cell refuses it, try"
              options={[['', 'What the settings say'], ...FALLBACK_OPTIONS]}
            />
            <div className="col-span-full flex flex-wrap gap-x-6">
              <TickField form={form} name="preAuthorised" label="Pre-authorised: its first packet starts it" />
              <TickField form={form} name="ownBearer" label="A radio bearer of its own" />
              <TickField form={form} name="separateKeys" label="Separate keys" />
            </div>
          </div>
          <GatewayFields form={form} />
        </>
      )}
    </EditDialog>
  );
}

function TermsFields({ form, access }: { form: Form; access: Access }): ReactNode {
  const at = `parameters.${access}`;
  return (
    <div
      role="group"
      aria-label={ACCESS_NAMES[access]}
      className="grid grid-cols-2 gap-x-3 gap-y-1 md:grid-cols-[2.5rem_1.2fr_0.7fr_1fr_1fr_7rem]"
    >
      <h3 className="font-semibold max-md:col-span-full md:pt-6.5">{ACCESS_NAMES[access]}</h3>
      {access === 'wifi' ? (
        <ChoiceField
          form={form}
          name={`${at}.category`}
          label="Category"
          options={[['', 'Not on Wi-Fi'], ...Object.entries(WIFI_CATEGORY_WORDS)]}
        />
      ) : (
        <TextField form={form} name={`${at}.qci`} label={access === '5g' ? '5QI' : 'QCI'} />
      )}
      {form.values[`${at}.category`] !== '' && (
        <>
          <TextField form={form} name={`${at}.arp.level`} label="ARP" placeholder="1 to 15" />
          <TextField form={form} name={`${at}.dlKbps`} label="Downlink" placeholder="0 kbit/s" />
          <TextField form={form} name={`${at}.ulKbps`} label="Uplink" placeholder="0 kbit/s" />
          <div className="flex gap-x-4 text-xs max-md:col-span-full md:flex-col md:pt-2">
            <TickField form={form} name={`${at}.arp.canPreempt`} label="May pre-empt" />
            <TickField form={form} name={`${at}.arp.protected`} label="Protected" />
          </div>
        </>
      )}
    </div>
  );
}

function GatewayFields({ form }: { form: Form }): ReactNode {
  const rows = gatewaysIn(form.values);
  return (
    <Group title="Gateway">
      {rows.map((_, index) => (
        <div key={index} className="mb-2 grid grid-cols-2 gap-x-3 gap-y-1 md:grid-cols-[1fr_1fr_1fr_1fr_auto]">
          <ChoiceField
            form={form}
            name={`gateways[${index}].access`}
            label="On access"
            options={[['', 'Any'], ...Object.entries(ACCESS_NAMES)]}
          />
          <TextField form={form} name={`gateways[${index}].area`} label="In area" placeholder="any" />
          <TextField form={form} name={`gateways[${index}].cell`} label="In cell" placeholder="any" />
          <TextField form={form} name={`gateways[${index}].gateway`} label="Use gateway" />
          <IconButton
            label={`Remove gateway rule ${index + 1}`}
            Icon={Trash2}
            className="md:mt-5.5"
            onClick={() => form.set(spellGateways(rows.toSpliced(index, 1)))}
          />
        </div>
      ))}
      <div className="flex items-center gap-3">
        <Button size="sm" onClick={() => form.set(spellGateways([...rows, {}]))}>
          <Plus /> Add rule
        </Button>
        <p className="text-faint text-xs">The first rule that fits wins. With none, it is the session’s gateway.</p>
      </div>
    </Group>
  );
}
