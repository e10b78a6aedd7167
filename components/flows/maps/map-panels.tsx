import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import type { FlowRules, MapEntry, QosMap } from '@/server/flows/schemas/rules';
import { useDialog } from '../use-dialog';
import { RemoveDialog } from './edit-dialog';
import { dataNetworkInWords, requireUnchanged } from './edits';
import { EntryDialog, MapDialog } from './map-dialogs';
import { MapPanel, withEntries, type MapAction } from './map-panel';

function withoutMap(rules: FlowRules, seen: QosMap): FlowRules {
  const latest = rules.maps.find(({ dataNetwork }) => dataNetwork === seen.dataNetwork);
  requireUnchanged(seen, latest);
  return { ...rules, maps: rules.maps.filter((map) => map !== latest) };
}

export function MapPanels({ rules }: { rules: FlowRules }): ReactNode {
  const [dialog, open, close] = useDialog<MapAction, { map: QosMap; entry?: MapEntry | undefined }>();
  const { map, entry } = dialog?.subject ?? {};
  return (
    <>
      {rules.maps.map((each) => (
        <MapPanel
          key={each.dataNetwork}
          map={each}
          removable={rules.maps.length > 1}
          onAction={(action, chosen) => open(action, { map: each, entry: chosen })}
        />
      ))}
      {useHasRole('operator') && (
        <Button variant="ghost" size="sm" className="-my-1.5 self-start" onClick={() => open('map')}>
          <Plus /> Add a map for another data network
        </Button>
      )}
      {dialog?.kind === 'map' && <MapDialog rules={rules} dataNetwork={map?.dataNetwork} onClose={close} />}
      {dialog?.kind === 'entry' && map && <EntryDialog rules={rules} map={map} entry={entry} onClose={close} />}
      {dialog?.kind === 'removeMap' && map && (
        <RemoveDialog
          what={`the map for ${dataNetworkInWords(map.dataNetwork)}`}
          remove={(latest) => withoutMap(latest, map)}
          onClose={close}
        />
      )}
      {dialog?.kind === 'removeEntry' && map && entry && (
        <RemoveDialog
          what={`the entry for ${entry.policy}`}
          remove={(latest) =>
            withEntries(
              latest,
              map,
              map.entries.filter((each) => each !== entry),
            )
          }
          onClose={close}
        />
      )}
    </>
  );
}
