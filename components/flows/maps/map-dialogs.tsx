import type { ReactNode } from 'react';
import { Term } from '@/components/domain/term';
import { spellRate } from '@/lib/parse-rate';
import type { FlowRules, MapEntry, QosMap } from '@/server/flows/schemas/rules';
import { ComponentFields, readComponents, spellComponents } from '../form/components';
import { ChoiceField, Group, named, TextField, type Option } from '../form/fields';
import { spell, type Values } from '../form/reader';
import { EditDialog, type EditProps } from './edit-dialog';
import { isSame, put, type Edit } from './edits';

const policyOptions = ({ policies }: FlowRules): Option[] => named(policies.map(({ name }) => name));
const indexOfMap = ({ maps }: FlowRules, name: string | undefined): number =>
  maps.findIndex(({ dataNetwork }) => dataNetwork === name);

function spellMap(map?: QosMap): Values {
  return {
    dataNetwork: spell(map?.dataNetwork),
    gateway: spell(map?.gateway),
    'umbrella.policy': spell(map?.umbrella.policy),
    'umbrella.maxDlKbps': map ? spellRate(map.umbrella.maxDlKbps) : '',
    'umbrella.maxUlKbps': map ? spellRate(map.umbrella.maxUlKbps) : '',
  };
}

export function MapDialog({ dataNetwork, ...props }: EditProps & { dataNetwork?: string | undefined }): ReactNode {
  const edit: Edit = {
    blank: spellMap(),
    valuesIn: (rules) => {
      const map = rules.maps[indexOfMap(rules, dataNetwork)];
      return map && spellMap(map);
    },
    apply: (rules, read) => {
      const index = indexOfMap(rules, dataNetwork);
      const [maps, at] = put(rules.maps, index, {
        dataNetwork: read.text('dataNetwork'),
        gateway: read.text('gateway'),
        umbrella: {
          policy: read.text('umbrella.policy'),
          maxDlKbps: read.rate('umbrella.maxDlKbps'),
          maxUlKbps: read.rate('umbrella.maxUlKbps'),
        },
        entries: rules.maps[index]?.entries,
      });
      return { rules: { ...rules, maps }, at: `maps[${at}]` };
    },
  };
  return (
    <EditDialog
      {...props}
      edit={edit}
      title={dataNetwork ? 'Gateway and umbrella' : 'New QoS map'}
      description="The umbrella bounds all of a UE’s sessions to this data network together."
    >
      {(form) => (
        <>
          <TextField form={form} name="dataNetwork" label="Data network" hint="An APN, or * for the rest" />
          <TextField form={form} name="gateway" label="Default gateway" />
          <ChoiceField
            form={form}
            name="umbrella.policy"
            label="Umbrella policy, for default bearers"
            options={policyOptions(props.rules)}
            className="col-span-2"
          />
          <TextField form={form} name="umbrella.maxDlKbps" label="Most downlink" placeholder="50 Mbit/s" />
          <TextField form={form} name="umbrella.maxUlKbps" label="Most uplink" placeholder="10 Mbit/s" />
        </>
      )}
    </EditDialog>
  );
}

function spellEntry(entry?: MapEntry): Values {
  return { policy: spell(entry?.policy), qfi: spell(entry?.qfi), ...spellComponents('descriptor', entry?.descriptor) };
}

export function EntryDialog({
  map,
  entry,
  ...props
}: EditProps & { map: QosMap; entry: MapEntry | undefined }): ReactNode {
  const latest = (rules: FlowRules): QosMap => rules.maps[indexOfMap(rules, map.dataNetwork)] ?? map;
  const indexIn = (rules: FlowRules): number => latest(rules).entries.findIndex((each) => isSame(each, entry));
  const edit: Edit = {
    blank: spellEntry(),
    valuesIn: (rules) => (indexIn(rules) < 0 ? undefined : spellEntry(entry)),
    apply: (rules, read) => {
      const descriptor = readComponents('descriptor', read);
      const [entries, at] = put(latest(rules).entries, indexIn(rules), {
        policy: read.text('policy'),
        qfi: read.number('qfi'),
        descriptor: Object.keys(descriptor).length > 0 ? descriptor : undefined,
      });
      const [maps, mapAt] = put(rules.maps, indexOfMap(rules, map.dataNetwork), { ...latest(rules), entries });
      return { rules: { ...rules, maps }, at: `maps[${mapAt}].entries[${at}]` };
    },
  };
  return (
    <EditDialog
      {...props}
      edit={edit}
      title={entry ? 'Edit entry' : 'New entry'}
      description="Give a flow label, a descriptor, or both."
    >
      {(form) => (
        <>
          <ChoiceField form={form} name="policy" label="Policy" options={policyOptions(props.rules)} />
          <TextField form={form} name="qfi" label={<Term name="QFI" />} placeholder="none" />
          <Group title="Packet descriptor">
            <div className="grid grid-cols-2 gap-3">
              <ComponentFields form={form} at="descriptor" />
            </div>
          </Group>
        </>
      )}
    </EditDialog>
  );
}
