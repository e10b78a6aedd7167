import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Field, Select } from '@/components/ui/form';
import type { NodeSettings } from '@/server/services/schemas/signalling';
import type { SettingsView } from '@/server/diameter/desk/status';
import { bind, NumberField, partOf, PeerList, TextField, Toggle } from './fields';
import { Group, type Draft } from './section';

type Peer = NodeSettings['peers'][number];

const USUAL_LISTENER = { host: '127.0.0.1', port: 3_868, tls: false };
const USUAL_DIAL = { address: '', port: 3_868, tls: false };

interface NodeFieldsProps {
  draft: Draft<NodeSettings>;
  fixed: SettingsView['fixed'];
}

export function NodeFields({ draft, fixed }: NodeFieldsProps): ReactNode {
  return (
    <>
      <Group title="Identity" note="How peers know Headroom. Changing it makes every peer connect again.">
        <TextField label="Origin-Host" className="sm:col-span-2" {...bind(draft, 'originHost')} />
        <TextField label="Origin-Realm" {...bind(draft, 'originRealm')} />
      </Group>
      <Group title="Listener" note="For peers that connect to Headroom, over TCP.">
        <ListenerFields draft={draft} fixed={fixed} />
      </Group>
      <Group title="Peers" note="Anybody else is turned away. Peers that you leave as they are stay connected.">
        {fixed.peers.map((originHost) => (
          <p key={originHost} className="col-span-full flex flex-wrap items-center gap-2 rounded-md border px-3 py-2">
            <Lock aria-hidden className="text-faint size-3.5" /> {originHost}
            <span className="text-faint ml-auto text-xs">Fixed by --diameter-peer</span>
          </p>
        ))}
        <PeerList<Peer> draft={draft} noun="peer" blank={{ originHost: '' }}>
          {(peer) => <PeerFields peer={peer} />}
        </PeerList>
      </Group>
    </>
  );
}

function ListenerFields({ draft, fixed }: NodeFieldsProps): ReactNode {
  const listens = draft.value.listen !== null || fixed.port !== null;
  const listener = partOf(draft, 'listen', draft.value.listen ?? USUAL_LISTENER, (listen) => draft.change({ listen }));
  const fixedBy = <Value,>(flag: string, value: Value | null): { value: Value; disabled: true; hint: string } | null =>
    value === null ? null : { value, disabled: true, hint: `Fixed by ${flag}` };
  return (
    <>
      <Toggle
        label="Accept connections"
        value={listens}
        disabled={fixed.port !== null}
        onChange={(on) => draft.change({ listen: on ? USUAL_LISTENER : null })}
      />
      {listens && (
        <>
          <TextField
            label="Address"
            hint="127.0.0.1 is this machine only; 0.0.0.0 is every network"
            className="sm:col-span-2"
            {...bind(listener, 'host')}
            {...fixedBy('--diameter-host', fixed.host)}
          />
          <NumberField label="Port" {...bind(listener, 'port')} {...fixedBy('--diameter-port', fixed.port)} />
          <Toggle
            label="Only over TLS"
            hint={fixed.hasCertificate ? undefined : 'Needs a server started with --diameter-cert and --diameter-key'}
            {...bind(listener, 'tls')}
            {...fixedBy('--diameter-tls', fixed.tls || null)}
          />
        </>
      )}
    </>
  );
}

function PeerFields({ peer }: { peer: Draft<Peer> }): ReactNode {
  const dial = peer.value.dial && partOf(peer, 'dial', peer.value.dial, (next) => peer.change({ dial: next }));
  return (
    <>
      <TextField
        label="Origin-Host"
        placeholder="pgw.example.org"
        className="sm:col-span-2"
        {...bind(peer, 'originHost')}
      />
      <Field label="Connection" className="sm:col-span-2">
        {(control) => (
          <Select
            {...control}
            value={dial ? 'dial' : 'accept'}
            onChange={({ target }) => peer.change({ dial: target.value === 'dial' ? USUAL_DIAL : undefined })}
          >
            <option value="accept">It connects to Headroom</option>
            <option value="dial">Headroom dials it</option>
          </Select>
        )}
      </Field>
      {dial && (
        <>
          <TextField label="Address" className="sm:col-span-2" {...bind(dial, 'address')} />
          <NumberField label="Port" {...bind(dial, 'port')} />
          <Toggle label="Over TLS" className="sm:pt-6" {...bind(dial, 'tls')} />
        </>
      )}
    </>
  );
}
