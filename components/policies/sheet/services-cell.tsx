import type { ReactNode } from 'react';
import { Checkbox } from '@/components/ui/form';
import { plural } from '@/lib/units';
import { servicesCodec } from '@/server/services/schemas/policy-codecs';
import { CellPopover } from './cell-popover';
import type { CellControlProps } from './controls';

/** `known` are the services that the QCI table names. */
export function ServicesCell(props: CellControlProps & { known: readonly string[] }): ReactNode {
  const { text, onText, known } = props;
  const chosen = servicesCodec.read(text).value;
  const offered = [...new Set([...known, ...(chosen ?? [])])].filter(Boolean).sort((a, b) => a.localeCompare(b));
  const summary = chosen && (chosen.length === 1 ? chosen[0] : plural(chosen.length, 'service'));

  const choose = (service: string, wanted: boolean): void => {
    const others = chosen?.filter((each) => each !== service) ?? [];
    // Unticking the last one leaves none. It must not widen the level to every service.
    onText(servicesCodec.spell(wanted ? [...others, service] : others));
  };
  return (
    <CellPopover {...props} summary={summary ?? <span className="text-faint">Any</span>} className="max-h-80 w-88">
      <Checkbox
        label="Any service"
        checked={!chosen}
        onChange={(event) => onText(servicesCodec.spell(event.target.checked ? undefined : []))}
        className="shrink-0 border-b px-3 py-2 font-medium"
      />
      <div className="flex flex-col overflow-y-auto px-3 py-1.5">
        {offered.map((service) => (
          <Checkbox
            key={service}
            label={known.includes(service) ? service : `${service} (not in the QCI table)`}
            checked={chosen?.includes(service) ?? false}
            onChange={(event) => choose(service, event.target.checked)}
            className="shrink-0 wrap-anywhere"
          />
        ))}
      </div>
    </CellPopover>
  );
}
