import { ArrowRight, Check, RadioTower, Router, Smartphone, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { Time } from '@/components/live/time';
import { useAction } from '@/components/live/use-action';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Fact, Facts } from '@/components/ui/figures';
import { plural } from '@/lib/units';
import { ACCESS_NAMES, type Access } from '@/server/engine/schemas/cell';
import { filterInWords } from '@/server/filters/schemas/words';
import { MESSAGES } from '@/server/flows/schemas/signalling';
import { PART_WORDS, PATH_STEP_WORDS } from '@/server/flows/schemas/words';
import type { PlaneFlow } from '../plane';
import { Terms } from '../terms';

const PLACES = [
  ['ue', 'To the UE', Smartphone],
  ['accessNode', 'To the access node', RadioTower],
  ['gateway', 'To the gateway', Router],
] as const;

export function FlowDetail({ flow, access }: { flow: PlaneFlow; access: Access }): ReactNode {
  const { explanation, grant, path, parts, tokens, descriptors, ending, state } = flow;
  const act = useAction(api.flows.act.mutationOptions());
  const operator = useHasRole('operator');
  const terms = state === 'ADMITTED' && grant[access];
  return (
    <div className="flex flex-col gap-3 pr-4 pb-4 pl-4 sm:pl-9.5">
      <p className="text-muted wrap-anywhere">{explanation}</p>
      <Facts className="max-sm:grid-cols-1 max-sm:gap-y-1">
        {path.length > 1 && (
          <Fact label="Path taken">
            <Path path={path} />
          </Fact>
        )}
        {terms && (
          <Fact label={`Granted on ${ACCESS_NAMES[access]}`}>
            <Terms access={access} terms={terms} />
          </Fact>
        )}
        {descriptors.length > 0 && (
          <Fact label="Takes">{descriptors.map((each) => filterInWords(each, 'both')).join('; ')}</Fact>
        )}
        {tokens && (
          <Fact label="Tokens">
            <span>
              Under key {tokens.keyId}
              {tokens.state === 'RETIRED_KEY' && ', now retired'}, {tokens.state === 'EXPIRED' ? 'expired at' : 'until'}{' '}
              <Time at={tokens.expiresAt} />.
              {tokens.downlinkShut && ' The downlink is shut until a valid uplink packet is seen.'}
            </span>
          </Fact>
        )}
        {ending && (
          <Fact label="Ended">
            <Time at={ending.at} />
          </Fact>
        )}
      </Facts>
      {PLACES.some(([place]) => parts[place].length > 0) && (
        <div className="grid gap-2 sm:grid-cols-3">
          {PLACES.map(([place, title, Icon]) => (
            <div key={place} className="bg-raised rounded-md px-3 py-2 text-xs">
              <h3 className="mb-1 flex items-center gap-1.5 font-medium">
                <Icon aria-hidden className="text-muted size-3.5" /> {title}
              </h3>
              <ul className="text-muted leading-5">
                {parts[place].map((part) => (
                  <li key={part}>{PART_WORDS[part]}</li>
                ))}
                {parts[place].length === 0 && <li>Nothing</li>}
              </ul>
            </div>
          ))}
        </div>
      )}
      <div className="flex items-start gap-2">
        <div className="mr-auto">{state === 'ADMITTED' && <Messages flow={flow} />}</div>
        {operator && tokens && (
          <Button size="sm" disabled={act.isPending} onClick={() => act.mutate({ op: 'renewTokens', flow: flow.flow })}>
            Renew tokens
          </Button>
        )}
        {operator && !ending && (
          <Button size="sm" disabled={act.isPending} onClick={() => act.mutate({ op: 'release', flow: flow.flow })}>
            End flow
          </Button>
        )}
      </div>
    </div>
  );
}

function Path({ path }: Pick<PlaneFlow, 'path'>): ReactNode {
  return path.map(({ step, cell, access, obstacle }, index) => (
    <span key={index} className="inline-flex items-center gap-2">
      {index > 0 && <ArrowRight aria-hidden className="text-faint size-3" />}
      <Badge tone={obstacle ? 'outline' : 'good'}>
        {obstacle ? <X role="img" aria-label="No:" /> : <Check role="img" aria-label="Yes:" />}
        {cell && access ? `${cell} · ${ACCESS_NAMES[access]}` : PATH_STEP_WORDS[step]}
      </Badge>
    </span>
  ));
}

function Messages({ flow: { way } }: { flow: PlaneFlow }): ReactNode {
  return (
    <details className="text-muted text-xs">
      <summary className="cursor-pointer rounded-xs leading-7">
        {plural(MESSAGES[way].length, 'modelled message')} set it up
      </summary>
      <ol className="list-inside list-decimal leading-5">
        {MESSAGES[way].map(({ from, to, what }, index) => (
          <li key={index}>
            {from} → {to}: <span className="text-ink">{what}</span>
          </li>
        ))}
      </ol>
    </details>
  );
}
