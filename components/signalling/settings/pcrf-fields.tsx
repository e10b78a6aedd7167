import type { ReactNode } from 'react';
import { Field, Select } from '@/components/ui/form';
import type { PcrfSettings } from '@/server/services/schemas/signalling';
import { bind, NumberField, partOf, Toggle } from './fields';
import { MediaTable } from './media-table';
import { Group, type Draft } from './section';

export function PcrfFields({ draft }: { draft: Draft<PcrfSettings> }): ReactNode {
  const { gcsRange, sharedArpBy, media } = draft.value;
  const range = gcsRange && partOf(draft, 'gcsRange', gcsRange, (next) => draft.change({ gcsRange: next }));
  return (
    <>
      <Group
        title="Default bearers"
        note="Gx states no demand for them, so theirs is an estimate. Changes hold for new sessions."
      >
        <Toggle
          label="End sessions under congestion"
          hint="Otherwise a level that would drop a default bearer slows it instead"
          {...bind(draft, 'endSessions')}
        />
        <NumberField label="Slow them to (kbit/s)" {...bind(draft, 'sessionThrottleKbps')} />
        <NumberField label="Probe a silent session after (s)" {...bind(draft, 'probeAfterSeconds')} />
      </Group>
      <Group title="Priority sharing" note="Flows that share take the best ARP among them.">
        <Field label="The shared ARP is worked out by">
          {(control) => (
            <Select
              {...control}
              value={sharedArpBy}
              onChange={({ target }) =>
                draft.change({ sharedArpBy: target.value === 'gateway' ? 'gateway' : 'headroom' })
              }
            >
              <option value="headroom">Headroom</option>
              <option value="gateway">The gateway</option>
            </Select>
          )}
        </Field>
        <Toggle
          label="A GCS-Identifier in a range names a sharing group"
          value={range !== null}
          onChange={(on) => draft.change({ gcsRange: on ? { from: NaN, to: NaN } : null })}
        />
        {range && (
          <>
            <NumberField label="From" {...bind(range, 'from')} />
            <NumberField label="To" {...bind(range, 'to')} />
          </>
        )}
      </Group>
      <MediaTable rows={media} fault={draft.faultAt('media')} onChange={(rows) => draft.change({ media: rows })} />
    </>
  );
}
