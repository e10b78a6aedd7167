import type { ReactNode } from 'react';
import { UNIT_LABELS, UNITS, type Quantity, type Survey } from '@/server/services/schemas/mapping';
import { ChoiceField, ColumnsField, TypedField } from './fields';

/** No column's name can be this. */
const FIXED = '\t';
const USUAL_TOTAL = 100;

interface QuantityFieldsProps {
  label: string;
  columns: Survey['columns'];
  quantity: Quantity | undefined;
  /** Whether it is a share of something, and so has a unit to get right. */
  isPercentage: boolean;
  onChange: (quantity: Quantity) => void;
}

export function QuantityFields({
  label,
  columns,
  quantity = {},
  isPercentage,
  onChange,
}: QuantityFieldsProps): ReactNode {
  const { columns: chosen = [], unit, total } = quantity;
  const hasUnit = isPercentage && chosen.length > 0;
  return (
    <>
      <ColumnsField
        label={label}
        columns={columns}
        value={chosen}
        none="Not read"
        more="Add another column to it"
        // The unit of another column is worked out afresh.
        onChange={(names) => onChange(names[0] === chosen[0] ? { ...quantity, columns: names } : { columns: names })}
      />
      {hasUnit && (
        <ChoiceField
          label={`${label} unit`}
          value={unit}
          options={UNITS.map((each) => [each, UNIT_LABELS[each]])}
          onChange={(next) => onChange({ columns: chosen, unit: next })}
        />
      )}
      {hasUnit && unit === 'count' && (
        <ChoiceField
          label={`${label} out of`}
          value={typeof total === 'number' ? FIXED : total}
          options={[[FIXED, 'A fixed number'], ...columns.map(({ name }) => [name, name] as const)]}
          onChange={(next) => onChange({ ...quantity, total: next === FIXED ? USUAL_TOTAL : next })}
        />
      )}
      {hasUnit && typeof total === 'number' && (
        <TypedField
          label={`${label} total`}
          type="number"
          min={1}
          value={String(total)}
          onCommit={(text) => Number(text) > 0 && onChange({ ...quantity, total: Number(text) })}
        />
      )}
    </>
  );
}
