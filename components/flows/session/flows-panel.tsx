import { ChevronRight, KeyRound, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { plural } from '@/lib/units';
import { ENDING_WORDS, WAY_WORDS } from '@/server/flows/schemas/words';
import type { Plane, PlaneFlow } from '../plane';
import { AskDialog } from './ask-dialog';
import { FlowDetail } from './flow-detail';

const TOKEN_STATES = { VALID: 'Tokens', EXPIRED: 'Tokens expired', RETIRED_KEY: 'Key retired' };

export function FlowsPanel({ plane }: { plane: Plane }): ReactNode {
  const { flows, ended } = plane;
  const [asking, setAsking] = useState(false);
  const [showEnded, setShowEnded] = useState(false);
  const [opened, setOpened] = useState(() => (flows.find(({ path }) => path.length > 1) ?? flows[0])?.serial);
  const actions = (
    <>
      {ended.length > 0 && (
        <Button variant="ghost" size="sm" onClick={() => setShowEnded(!showEnded)}>
          {showEnded ? 'Hide' : 'Show'} {plural(ended.length, 'past flow')}
        </Button>
      )}
      {useHasRole('operator') && (
        <Button size="sm" onClick={() => setAsking(true)}>
          <Plus /> Ask for a flow
        </Button>
      )}
    </>
  );
  const shown = showEnded ? [...flows, ...ended] : flows;
  return (
    <Panel title="Flows and their policies" actions={actions}>
      {shown.length === 0 && (
        <EmptyState title="No flow has a policy now" className="pt-2 pb-6">
          One starts on request, or when a packet matches the QoS map.
        </EmptyState>
      )}
      <ul>
        {shown.map((flow) => (
          <li key={flow.serial} className="border-t">
            <button
              type="button"
              aria-expanded={flow.serial === opened}
              onClick={() => setOpened(flow.serial === opened ? undefined : flow.serial)}
              className="hover:bg-raised/60 group flex min-h-10 w-full flex-wrap items-center gap-x-2 gap-y-1 px-4 py-1.5 text-left -outline-offset-2"
            >
              <ChevronRight aria-hidden className="text-faint size-3.5 group-aria-expanded:rotate-90" />
              <span className="min-w-24 font-semibold wrap-anywhere">{flow.policy}</span>
              <span className="text-muted mr-auto">{WAY_WORDS[flow.way]}</span>
              <Marks flow={flow} />
            </button>
            {flow.serial === opened && <FlowDetail flow={flow} access={plane.access} />}
          </li>
        ))}
      </ul>
      {asking && <AskDialog plane={plane} onClose={() => setAsking(false)} />}
    </Panel>
  );
}

function Marks({ flow: { state, ending, path, tokens, qfi, bearerId } }: { flow: PlaneFlow }): ReactNode {
  if (ending) return <Badge tone={state === 'REFUSED' ? 'danger' : 'neutral'}>{ENDING_WORDS[ending.cause]}</Badge>;
  return (
    <>
      {state === 'BEST_EFFORT' ? (
        <Badge tone="warning">Best effort</Badge>
      ) : (
        path.length > 1 && <Badge tone="warning">Fell back</Badge>
      )}
      {tokens && (
        <Badge tone={tokens.state === 'VALID' && !tokens.downlinkShut ? 'neutral' : 'warning'}>
          <KeyRound aria-hidden />{' '}
          {tokens.state === 'VALID' && tokens.downlinkShut ? 'Downlink shut' : TOKEN_STATES[tokens.state]}
        </Badge>
      )}
      <Badge tone="outline">QFI {qfi}</Badge>
      <Badge tone="outline">Bearer {bearerId}</Badge>
    </>
  );
}
