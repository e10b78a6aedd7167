import type { ReactNode } from 'react';
import type { NpPeer, NpSettings } from '@/server/services/schemas/np';
import { bind, NumberField, OptionalNumberField, PeerList, TextField, Toggle } from './fields';
import { Group, type Draft } from './section';

export function NpFields({ draft }: { draft: Draft<NpSettings> }): ReactNode {
  return (
    <>
      <Group title="Reporting" note="As the RCAF, Headroom tells other PCRFs which UEs are in congested cells.">
        <Toggle label="Report congestion" {...bind(draft, 'reporting')} />
        <Toggle
          label="Report observing cells too"
          hint="A PCRF acts on what it is told"
          {...bind(draft, 'reportObservingCells')}
        />
        <TextField
          label="Realm for first reports"
          placeholder="Headroom's own"
          value={draft.value.destinationRealm ?? ''}
          error={draft.faultAt('destinationRealm')}
          onChange={(realm) => draft.change({ destinationRealm: realm || null })}
        />
        <TextField label="APN where a session has none" {...bind(draft, 'defaultApn')} />
        <NumberField label="Repeat a standing level after (s)" {...bind(draft, 'refreshSeconds')} />
      </Group>
      <Group title="Aggregation" note="Many reports in one message, where both ends can.">
        <Toggle label="Aggregate reports" {...bind(draft, 'aggregation')} />
        <NumberField label="Most reports in a message" {...bind(draft, 'maxReports')} />
        <NumberField label="Longest wait for more (ms)" {...bind(draft, 'maxDelayMs')} />
        <Toggle label="Send at the end of each cell" {...bind(draft, 'flushEachCell')} />
      </Group>
      <Group title="What each PCRF takes" note="Np has no way to ask. Another Headroom needs no entry.">
        <PeerList<NpPeer> draft={draft} noun="PCRF" blank={{ originHost: '', aggregation: true, lanes: 1 }}>
          {(pcrf) => (
            <>
              <TextField label="Origin-Host" className="sm:col-span-2" {...bind(pcrf, 'originHost')} />
              <OptionalNumberField label="Most reports" placeholder="As above" {...bind(pcrf, 'maxReports')} />
              <NumberField label="Lanes" {...bind(pcrf, 'lanes')} />
              <Toggle label="Takes aggregated reports" {...bind(pcrf, 'aggregation')} />
            </>
          )}
        </PeerList>
      </Group>
      <Group title="Receiving" note="As the PCRF, Headroom throttles and bars reported UEs until their level clears.">
        <NumberField
          label="Throttle to (kbit/s)"
          hint="Where the level sets no rate"
          {...bind(draft, 'throttleKbps')}
        />
        <NumberField label="A level lapses after (s)" {...bind(draft, 'levelLastsSeconds')} />
        <NumberField label="Lanes to ask for" {...bind(draft, 'lanes')} />
        <Toggle
          label="Drop bearers too"
          hint="Np gives no load, so nothing says when enough has gone"
          {...bind(draft, 'dropping')}
        />
        <NumberField label="Most drops for one message" {...bind(draft, 'maxDropsPerReport')} />
      </Group>
    </>
  );
}
