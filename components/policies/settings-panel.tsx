import type { KeyboardEvent, ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Checkbox, Field, Input } from '@/components/ui/form';
import { Panel, PanelBody } from '@/components/ui/panel';
import type { Settings } from './draft/fields';
import type { RowReading } from './draft/read';

type Wording = readonly [field: keyof Settings, label: string, hint: string];

const SWITCHES: readonly Wording[] = [
  ['preemption', 'Admission pre-emption', 'A GBR request may displace a worse ARP.'],
  ['prioritySharing', 'Priority sharing', 'A group of flows shares its best ARP.'],
  ['raiseDefaultBearer', 'Raise the default bearer', 'It takes the best ARP of its sharing flows.'],
];
const LIMITS: readonly Wording[] = [
  ['maxBearersPerUe', 'Bearers per UE', 'Default bearers count too.'],
  ['maxUmBearersPerUe', 'UM bearers per UE', 'Most devices can hold three.'],
  ['maxDropsPerReport', 'Drops per load report', 'Shedding then waits for the next report.'],
];

interface SettingsPanelProps {
  settings: RowReading;
  readOnly: boolean;
  onType: (field: keyof Settings, text?: string) => void;
  className?: string;
}

export function SettingsPanel({ settings: { cells }, readOnly, onType, className }: SettingsPanelProps): ReactNode {
  const revertOnEscape = (field: keyof Settings) => (event: KeyboardEvent) =>
    event.key === 'Escape' && !readOnly && onType(field);
  return (
    <Panel title="Switches and limits" className={className}>
      <PanelBody className="grid gap-x-6 gap-y-3 md:grid-cols-3">
        {SWITCHES.map(([field, label, hint]) => (
          <div key={field} className={cn('-mx-2 -my-1 rounded-md px-2 py-1', cells[field]?.was && 'bg-accent/10')}>
            <Checkbox
              label={label}
              checked={cells[field]?.text === 'true'}
              disabled={readOnly}
              onChange={(event) => onType(field, String(event.target.checked))}
              onKeyDown={revertOnEscape(field)}
              className="font-medium"
            />
            <p className="text-muted pl-5.5 text-xs">{hint}</p>
          </div>
        ))}
        {LIMITS.map(([field, label, hint]) => (
          <Field
            key={field}
            label={label}
            hint={cells[field]?.was ? `Was ${cells[field].was}. ${hint}` : hint}
            error={cells[field]?.error}
          >
            {(control) => (
              <Input
                {...control}
                inputMode="numeric"
                value={cells[field]?.text}
                readOnly={readOnly}
                onChange={(event) => onType(field, event.target.value)}
                onKeyDown={revertOnEscape(field)}
                className={cn('w-28 scroll-mb-36 tabular-nums', cells[field]?.was && 'bg-accent/10 font-medium')}
              />
            )}
          </Field>
        ))}
      </PanelBody>
    </Panel>
  );
}
