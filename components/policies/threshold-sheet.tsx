import type { ReactNode } from 'react';
import { levelColour } from '@/components/domain/level';
import { Term } from '@/components/domain/term';
import { EmptyState } from '@/components/ui/states';
import type { LevelRow, QciRow } from '@/server/engine';
import { levelSentence } from '@/server/engine/schemas/policy-words';
import type { PolicyWarning } from '@/server/services/schemas/policies';
import { BOTH_TYPES } from '@/server/services/schemas/policy-codecs';
import { nextLevel } from './draft/new-rows';
import { soundRows } from './draft/read';
import { ChoiceCell, FlagCell, TextCell } from './sheet/controls';
import { ServicesCell } from './sheet/services-cell';
import { Sheet, type TableState } from './sheet/sheet';
import type { Column } from './sheet/sheet-row';
import { TriggersCell } from './sheet/triggers-cell';
import { WarningLine } from './warning-line';

const TYPES = { NON_GBR: 'Non-GBR', GBR: 'GBR', [BOTH_TYPES]: 'Both' };

function columnsFor(services: readonly string[]): Column<LevelRow>[] {
  const load = (field: 'enterPct' | 'exitPct', heading: string): Column<LevelRow> => ({
    field,
    heading,
    name: heading.toLowerCase(),
    className: 'w-17 text-right',
    control: (props) => <TextCell {...props} numeric unit="%" />,
  });
  const hold = (field: 'enterHoldSeconds' | 'exitHoldSeconds', heading: string): Column<LevelRow> => ({
    field,
    heading,
    name: heading.toLowerCase(),
    className: 'w-15 text-right',
    control: (props) => <TextCell {...props} numeric unit="s" placeholder="None" />,
  });
  return [
    {
      field: 'level',
      heading: <Term name="Level" />,
      name: 'number',
      className: 'w-16',
      control: (props, { fields }) => (
        <>
          <span
            aria-hidden
            className="pointer-events-none absolute top-2.25 left-4 size-2.5 rounded-xs"
            style={{ background: levelColour(Math.max(0, Math.trunc(Number(fields.level)) || 0)) }}
          />
          <TextCell {...props} numeric className="pl-8.5 text-left font-semibold" />
        </>
      ),
    },
    load('enterPct', 'Enter load'),
    load('exitPct', 'Exit load'),
    {
      field: 'arpThreshold',
      heading: <Term name="ARP">ARP ≥</Term>,
      name: 'ARP threshold',
      className: 'w-16 text-right',
      control: (props) => <TextCell {...props} numeric />,
    },
    {
      field: 'qciPriorityThreshold',
      heading: <Term name="QCI priority">QCI priority ≥</Term>,
      name: 'QCI priority threshold',
      className: 'w-20 text-right',
      control: (props) => <TextCell {...props} numeric placeholder="Any" />,
    },
    {
      field: 'resourceTypes',
      heading: <Term name="GBR">Bearer type</Term>,
      name: 'bearer type',
      className: 'w-25',
      control: (props) => <ChoiceCell {...props} choices={TYPES} />,
    },
    {
      field: 'services',
      heading: 'Services',
      name: 'services',
      className: '',
      control: (props) => <ServicesCell {...props} known={services} />,
    },
    {
      field: 'throttleKbps',
      heading: 'Throttle to',
      name: 'throttle rate',
      className: 'w-25',
      control: (props) => <TextCell {...props} placeholder="No, drop" className="tabular-nums" />,
    },
    {
      field: 'barNew',
      heading: 'Refuse new',
      name: 'refuse new bearers',
      className: 'w-17',
      control: (props) => <FlagCell {...props} />,
    },
    hold('enterHoldSeconds', 'Enter hold'),
    hold('exitHoldSeconds', 'Exit hold'),
    {
      field: 'triggers',
      heading: 'Triggers',
      name: 'triggers',
      className: '',
      control: (props) => <TriggersCell {...props} />,
    },
  ];
}

interface ThresholdSheetProps {
  table: TableState<LevelRow>;
  qciRows: readonly QciRow[];
  warnings: readonly PolicyWarning[];
  className?: string;
}

export function ThresholdSheet({ table, qciRows, warnings, className }: ThresholdSheetProps): ReactNode {
  return (
    <Sheet
      title="Threshold table"
      hint="Who may be throttled or dropped as a cell fills"
      className={className}
      table={table}
      layout={{
        columns: columnsFor(qciRows.map(({ service }) => service)),
        nameOf: ({ cells }) => `Level ${cells.level?.text ?? ''}`,
        remarkOn: (row) => (
          <>
            {levelSentence(row)}
            {warnings
              .filter(({ level }) => level === row.level)
              .map((warning) => (
                <WarningLine key={warning.rule} warning={warning} />
              ))}
          </>
        ),
      }}
      add={{ label: 'Add level', row: () => nextLevel(soundRows(table.rows).map(({ value }) => value)) }}
      empty={
        <EmptyState title="No levels">
          Cells under this policy never shed or bar, however full they get. Add a level to change that.
        </EmptyState>
      }
    />
  );
}
