'use client';

import { useQuery } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { NodeFields } from './node-fields';
import { NpFields } from './np-fields';
import { PcrfFields } from './pcrf-fields';
import { Section } from './section';

export function DiameterSettings(): ReactNode {
  // From the Signalling screen, for somebody who was turned away.
  const [stranger] = useQueryState('peer');
  const query = useQuery(api.signalling.settings.queryOptions(undefined, { gcTime: 0 }));
  return (
    <QueryView query={query} placeholderClass="h-96 p-0">
      {({ node, pcrf, np, fixed, hasSimulatedCore }) => (
        <>
          <Section
            name="node"
            title="Node and peers"
            hint={
              hasSimulatedCore
                ? 'The demo also dials its own simulated core.'
                : 'Diameter is off until it has a port to listen on, or a peer to dial.'
            }
            stored={node}
            proposed={
              stranger && !node.peers.some(({ originHost }) => originHost === stranger)
                ? { peers: [...node.peers, { originHost: stranger }] }
                : undefined
            }
          >
            {(draft) => <NodeFields draft={draft} fixed={fixed} />}
          </Section>
          <Section name="pcrf" title="Gx and Rx" hint="Headroom as the PCRF" stored={pcrf}>
            {(draft) => <PcrfFields draft={draft} />}
          </Section>
          <Section name="np" title="Np" hint="Congestion reports, sent and received" stored={np}>
            {(draft) => <NpFields draft={draft} />}
          </Section>
        </>
      )}
    </QueryView>
  );
}
