import { useState, type ReactNode } from 'react';
import { Term } from '@/components/domain/term';
import { Button } from '@/components/ui/button';
import { Select } from '@/components/ui/form';
import { packetInWords } from '@/server/filters/schemas/words';
import { ChoiceField, TextField, type Form, type Option } from '../form/fields';
import type { Values } from '../form/reader';
import { isNonIp, purposeOf, type Plane } from '../plane';
import { spellPacket, spellSeen, tokenOptions } from './packet';

const DIRECTIONS: Option[] = [
  ['downlink', 'Downlink'],
  ['uplink', 'Uplink'],
];
const RARE_FIELDS = [
  ['header.spi', 'IPsec SPI'],
  ['header.tos', 'Traffic class'],
  ['header.flowLabel', 'IPv6 flow label'],
] as const;

export function PacketFields({ plane, form }: { plane: Plane; form: Form }): ReactNode {
  const [wantsMore, setWantsMore] = useState(false);
  const hasHeader = !isNonIp(plane);
  const more = wantsMore || RARE_FIELDS.some(([name]) => form.values[name]);
  const bearers = plane.bearers.map((bearer): Option => [
    String(bearer.id),
    `Bearer ${bearer.id}: ${purposeOf(plane, bearer)}`,
  ]);
  return (
    <div className="grid grid-cols-2 gap-2 px-4 pb-3 md:grid-cols-[6.25rem_1.2fr_5.5rem_1.2fr_6.5rem_5rem]">
      <ChoiceField form={form} name="direction" label="Direction" options={DIRECTIONS} className="max-md:col-span-2" />
      {hasHeader && (
        <>
          <TextField form={form} name="header.source" label="Source" />
          <TextField form={form} name="header.sourcePort" label="Source port" />
          <TextField form={form} name="header.destination" label="Destination" />
          <TextField form={form} name="header.destinationPort" label="Destination port" />
          <TextField form={form} name="header.protocol" label="Protocol" />
        </>
      )}
      <TextField form={form} name="qfi" label={<Term name="QFI" />} placeholder="none" />
      <ChoiceField form={form} name="carries" label="Token" options={tokenOptions(plane)} className="md:col-span-2" />
      {form.values.direction === 'uplink' && (
        <ChoiceField
          form={form}
          name="bearerId"
          label="The UE sends it on"
          options={[['', 'No chosen bearer'], ...bearers]}
        />
      )}
      {hasHeader && !more && (
        <Button
          variant="ghost"
          size="sm"
          className="mt-5.5 justify-self-end md:col-span-2 md:col-start-5"
          onClick={() => setWantsMore(true)}
        >
          More fields
        </Button>
      )}
      {more && (
        <div className="col-span-full grid grid-cols-3 gap-2">
          {RARE_FIELDS.map(([name, label]) => (
            <TextField key={name} form={form} name={name} label={label} placeholder="none" />
          ))}
        </div>
      )}
      {form.values.carries === 'TYPED' && (
        <TextField form={form} name="token" label="The token’s text" className="col-span-full" />
      )}
    </div>
  );
}

/** It holds still while it has the focus, so that a packet which arrives cannot shift the choice. */
export function PacketPicker({ plane, onPick }: { plane: Plane; onPick: (values: Values) => void }): ReactNode {
  const [frozen, setFrozen] = useState<Plane>();
  const shown = frozen ?? plane;
  const groups: Record<string, [label: string, values: Values][]> = {
    'Seen lately': shown.recent.map((seen) => [
      `${seen.header ? packetInWords(seen.header) : 'No header'}${seen.qfi ? `, QFI ${seen.qfi}` : ''}${seen.verdict.fate === 'CARRIED' ? '' : ' (not carried)'}`,
      spellSeen(shown, seen),
    ]),
    Examples: shown.examples.map((example) => [
      `${example.label}: ${packetInWords(example.header)}`,
      spellPacket(example),
    ]),
  };
  const pick = (key: string): void => {
    const [group = '', index] = key.split('/');
    const [, values] = groups[group]?.[Number(index)] ?? [];
    if (values) onPick(values);
    setFrozen(plane);
  };
  return (
    <Select
      aria-label="Pick a packet"
      value=""
      className="w-36 text-xs *:first:h-7"
      onFocus={() => setFrozen(plane)}
      onBlur={() => setFrozen(undefined)}
      onChange={({ target }) => pick(target.value)}
    >
      <option value="">Pick a packet…</option>
      {Object.entries(groups).map(
        ([group, packets]) =>
          packets.length > 0 && (
            <optgroup key={group} label={group}>
              {packets.map(([label], index) => (
                <option key={index} value={`${group}/${index}`}>
                  {label}
                </option>
              ))}
            </optgroup>
          ),
      )}
    </Select>
  );
}
