import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { cn } from '@/components/ui/cn';
import { Select } from '@/components/ui/form';

interface FilterProps<Value> {
  value: Value | null;
  onChange: (value: Value | null) => void;
}

interface FilterSelectProps<Value> extends FilterProps<Value> {
  /** Such as "Cell"; the empty choice then reads "Any cell". */
  label: string;
  options: readonly { value: Value; label: string }[];
  className?: string;
}

export function FilterSelect<Value extends string | number>(props: FilterSelectProps<Value>): ReactNode {
  const { label, value, onChange, className } = props;
  // A link may filter on something that is no longer on offer, and the filter must still show.
  const known = value === null || props.options.some((option) => option.value === value);
  const options = known ? props.options : [...props.options, { value, label: String(value) }];
  return (
    <Select
      aria-label={label}
      value={value ?? ''}
      onChange={({ target }) =>
        onChange(options.find((option) => String(option.value) === target.value)?.value ?? null)
      }
      className={cn('w-32', value !== null && '[&>select]:border-accent', className)}
    >
      <option value="">Any {label === label.toUpperCase() ? label : label.toLowerCase()}</option>
      {options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </Select>
  );
}

export const ARP_LEVELS = Array.from({ length: 15 }, (_, index) => index + 1);

export function ArpFilter(props: FilterProps<number>): ReactNode {
  return (
    <FilterSelect
      label="ARP"
      options={ARP_LEVELS.map((value) => ({ value, label: `ARP ${value}` }))}
      className="w-26"
      {...props}
    />
  );
}

export function CellFilter(props: FilterProps<string>): ReactNode {
  const { data = [] } = useQuery(api.cells.list.queryOptions());
  return (
    <FilterSelect label="Cell" options={data.map(({ id }) => ({ value: id, label: id }))} className="w-36" {...props} />
  );
}
