import { ArrowDown, ArrowRight, ArrowUp, Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { RatePair } from '@/components/domain/qos';
import { Term } from '@/components/domain/term';
import { useAction } from '@/components/live/use-action';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { COMPONENT_NAMES } from '@/server/filters/schemas/filter';
import { COMPONENT_WORDS, componentInWords } from '@/server/filters/schemas/words';
import type { FlowRules, MapEntry, QosMap } from '@/server/flows/schemas/rules';
import { IconButton } from '../icon-button';
import { changeRules, dataNetworkInWords, requireUnchanged } from './edits';

export type MapAction = 'map' | 'removeMap' | 'entry' | 'removeEntry';

export function withEntries(rules: FlowRules, seen: QosMap, entries: MapEntry[]): FlowRules {
  const latest = rules.maps.find(({ dataNetwork }) => dataNetwork === seen.dataNetwork);
  requireUnchanged(seen.entries, latest?.entries);
  return { ...rules, maps: rules.maps.map((map) => (map === latest ? { ...map, entries } : map)) };
}

interface MapPanelProps {
  map: QosMap;
  removable: boolean;
  onAction: (action: MapAction, entry?: MapEntry) => void;
}

export function MapPanel({ map, removable, onAction }: MapPanelProps): ReactNode {
  const { dataNetwork, gateway, umbrella, entries } = map;
  const operator = useHasRole('operator');
  const reorder = useAction({
    mutationFn: (next: MapEntry[]) => changeRules((rules) => withEntries(rules, map, next)),
  });
  const move = (entry: MapEntry, from: number, by: number): void => {
    if (!reorder.isPending) reorder.mutate(entries.toSpliced(from, 1).toSpliced(from + by, 0, entry));
  };
  const title = `QoS map for ${dataNetworkInWords(dataNetwork)}`;
  const names = COMPONENT_NAMES.filter((name) =>
    entries.some(({ descriptor }) => descriptor && componentInWords(descriptor, name)),
  );
  const actions = operator && (
    <>
      {removable && <IconButton label={`Remove the ${title}`} Icon={Trash2} onClick={() => onAction('removeMap')} />}
      <Button size="sm" onClick={() => onAction('map')}>
        <Pencil /> Gateway and umbrella
      </Button>
      <Button size="sm" onClick={() => onAction('entry')}>
        <Plus /> Add entry
      </Button>
    </>
  );
  return (
    <Panel title={title} hint="The first entry that matches wins" actions={actions}>
      {entries.length === 0 ? (
        <EmptyState title="No entries">
          Every packet rides the default bearer until an entry gives it a policy.
        </EmptyState>
      ) : (
        <Table label={title}>
          <thead>
            <tr>
              <Th className="w-14">Order</Th>
              <Th>
                <Term name="QFI" />
              </Th>
              {names.map((name) => (
                <Th key={name} className="first-letter:uppercase">
                  {COMPONENT_WORDS[name]}
                </Th>
              ))}
              <Th colSpan={2}>Policy</Th>
            </tr>
          </thead>
          <tbody className="tabular-nums">
            {entries.map((entry, index) => (
              <Row key={index}>
                <Td className="text-faint">{index + 1}</Td>
                <Td>{entry.qfi ?? <span className="text-faint">none</span>}</Td>
                {names.map((name) => (
                  <Td key={name}>
                    {componentInWords(entry.descriptor ?? {}, name) ?? (
                      <span className="text-faint">{entry.descriptor ? 'any' : '–'}</span>
                    )}
                  </Td>
                ))}
                <Td className="font-medium">
                  <ArrowRight aria-hidden className="text-faint mr-2 inline size-3" />
                  {entry.policy}
                </Td>
                <Td className="w-0 last:pr-2">
                  {operator && (
                    <>
                      <IconButton
                        label={`Move entry ${index + 1} up`}
                        Icon={ArrowUp}
                        disabled={index === 0}
                        onClick={() => move(entry, index, -1)}
                      />
                      <IconButton
                        label={`Move entry ${index + 1} down`}
                        Icon={ArrowDown}
                        disabled={index === entries.length - 1}
                        onClick={() => move(entry, index, 1)}
                      />
                      <IconButton
                        label={`Edit entry ${index + 1}`}
                        Icon={Pencil}
                        onClick={() => onAction('entry', entry)}
                      />
                      <IconButton
                        label={`Remove entry ${index + 1}`}
                        Icon={Trash2}
                        onClick={() => onAction('removeEntry', entry)}
                      />
                    </>
                  )}
                </Td>
              </Row>
            ))}
          </tbody>
        </Table>
      )}
      <p className="text-muted border-t px-4 py-2 text-xs wrap-anywhere">
        The rest goes under the umbrella, <b className="text-ink font-medium">{umbrella.policy}</b>, to the gateway{' '}
        <b className="text-ink font-medium">{gateway}</b>. In all, a UE may have{' '}
        <RatePair rates={{ dlKbps: umbrella.maxDlKbps, ulKbps: umbrella.maxUlKbps }} />
      </p>
    </Panel>
  );
}
