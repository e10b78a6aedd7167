import { Popover } from 'radix-ui';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Checkbox } from '@/components/ui/form';
import { FLOATING_CLASS } from '@/components/ui/tooltip';
import { plural } from '@/lib/units';
import { servicesCodec } from '@/server/services/schemas/policy-codecs';
import { CELL_CLASS, CellChevron, type CellControlProps } from './controls';

/** `known` are the services that the QCI table names. */
export function ServicesCell(props: CellControlProps & { known: readonly string[] }): ReactNode {
  const { text, readOnly, onText, control, known } = props;
  const chosen = servicesCodec.read(text).value;
  const offered = [...new Set([...known, ...(chosen ?? [])])].filter(Boolean).sort((a, b) => a.localeCompare(b));
  const summary = chosen && (chosen.length === 1 ? chosen[0] : plural(chosen.length, 'service'));

  const choose = (service: string, wanted: boolean): void => {
    const others = chosen?.filter((each) => each !== service) ?? [];
    // Unticking the last one leaves none. It must not widen the level to every service.
    onText(servicesCodec.spell(wanted ? [...others, service] : others));
  };
  return (
    <Popover.Root>
      <Popover.Trigger {...control} disabled={readOnly} className={cn(CELL_CLASS, 'pr-6 text-left')}>
        {summary ?? <span className="text-faint">Any</span>}
        {!readOnly && <CellChevron />}
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label={control['aria-label']}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          className={cn(FLOATING_CLASS, 'flex max-h-80 w-88 max-w-[calc(100vw-1rem)] flex-col')}
        >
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
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
