import type { ReactNode } from 'react';
import { Term } from '@/components/domain/term';
import { formatCount } from '@/lib/units';
import type { QciRow } from '@/server/engine';
import type { CensusEntry } from '@/server/services/network/census';
import { RESOURCE_TYPE_NAMES } from '@/server/services/schemas/policy-changes';
import { nextQci } from './draft/new-rows';
import { soundRows } from './draft/read';
import { ChoiceCell, TextCell } from './sheet/controls';
import { Sheet, type TableState } from './sheet/sheet';
import type { Column } from './sheet/sheet-row';

const MODES: Record<QciRow['rlcMode'], string> = { AM: 'AM', UM: 'UM' };

const COLUMNS: readonly Column<QciRow>[] = [
  {
    field: 'qci',
    heading: <Term name="QCI" />,
    name: 'number',
    className: 'w-18',
    control: (props) => <TextCell {...props} numeric className="pl-4 text-left font-semibold" />,
  },
  {
    field: 'service',
    heading: 'Service',
    name: 'service',
    className: '',
    control: (props) => <TextCell {...props} placeholder="Unnamed" />,
  },
  {
    field: 'resourceType',
    heading: <Term name="GBR">Type</Term>,
    name: 'type',
    className: 'w-39',
    control: (props) => <ChoiceCell {...props} choices={RESOURCE_TYPE_NAMES} />,
  },
  {
    field: 'priority',
    heading: <Term name="QCI priority">Priority</Term>,
    name: 'priority',
    className: 'w-18 text-right',
    control: (props) => <TextCell {...props} numeric />,
  },
  {
    field: 'rlcMode',
    heading: <Term name="UM">RLC mode</Term>,
    name: 'RLC mode',
    className: 'w-21',
    control: (props) => <ChoiceCell {...props} choices={MODES} />,
  },
  {
    field: 'delayBudgetMs',
    heading: 'Delay budget',
    name: 'delay budget',
    className: 'w-25 text-right',
    control: (props) => <TextCell {...props} numeric unit="ms" placeholder="None" />,
  },
  {
    field: 'errorRate',
    heading: 'Error rate',
    name: 'error rate',
    className: 'w-21 text-right',
    control: (props) => <TextCell {...props} numeric placeholder="None" />,
  },
];

function bearersOfQci(census: readonly CensusEntry[], qci: number): number {
  return census.reduce((sum, entry) => sum + (entry.qci === qci ? entry.bearers : 0), 0);
}

interface QciSheetProps {
  table: TableState<QciRow>;
  census: readonly CensusEntry[] | undefined;
  className?: string;
}

export function QciSheet({ table, census, className }: QciSheetProps): ReactNode {
  return (
    <Sheet
      title="QCI table"
      hint="A QCI with live bearers must stay, and keep its type"
      className={className}
      table={table}
      layout={{
        columns: COLUMNS,
        nameOf: ({ cells }) => `QCI ${cells.qci?.text ?? ''}`,
        figure: { heading: 'Live bearers', of: ({ qci }) => (census ? formatCount(bearersOfQci(census, qci)) : '–') },
      }}
      add={{ label: 'Add QCI', row: () => nextQci(soundRows(table.rows).map(({ value }) => value)) }}
    />
  );
}
