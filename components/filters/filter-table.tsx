import type { ReactNode } from 'react';
import { Term } from '@/components/domain/term';
import { Badge } from '@/components/ui/badge';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { COMPONENT_NAMES, type ComponentName, type Filter } from '@/server/filters/schemas/filter';
import { COMPONENT_WORDS, componentInWords, DIRECTION_WORDS, ORIGIN_WORDS } from '@/server/filters/schemas/words';

/** The others get a column only where some filter has them. */
const ALWAYS_SHOWN: readonly ComponentName[] = ['protocol', 'remoteAddress', 'remotePort', 'localPort'];

export interface FilterColumn<Shown> {
  readonly title: string;
  readonly numeric?: boolean;
  readonly cell: (filter: Shown) => ReactNode;
}

export const DIRECTION_COLUMN: FilterColumn<Filter> = {
  title: 'Direction',
  cell: ({ direction }) => DIRECTION_WORDS[direction],
};

interface FilterTableProps<Shown> {
  label: string;
  /** In order of precedence. */
  filters: readonly Shown[];
  /** After the components and the origin. */
  columns?: readonly FilterColumn<Shown>[];
}

export function FilterTable<Shown extends Filter>({
  label,
  filters,
  columns = [],
}: FilterTableProps<Shown>): ReactNode {
  const names = COMPONENT_NAMES.filter(
    (name) => ALWAYS_SHOWN.includes(name) || filters.some(({ components }) => componentInWords(components, name)),
  );
  return (
    <Table label={label}>
      <thead>
        <tr>
          <Th className="w-px">
            <Term name="Precedence" />
          </Th>
          {names.map((name) => (
            <Th key={name} className="first-letter:uppercase">
              {COMPONENT_WORDS[name]}
            </Th>
          ))}
          <Th>Origin</Th>
          {columns.map(({ title, numeric }) => (
            <Th key={title} numeric={numeric}>
              {title}
            </Th>
          ))}
        </tr>
      </thead>
      <tbody className="tabular-nums">
        {filters.map((filter) => (
          <Row key={filter.precedence}>
            <Td className="text-muted">{filter.precedence}</Td>
            {names.map((name) => (
              <Td key={name}>{componentInWords(filter.components, name) ?? <span className="text-faint">any</span>}</Td>
            ))}
            <Td>
              <OriginBadge filter={filter} />
            </Td>
            {columns.map(({ title, numeric, cell }) => (
              <Td key={title} numeric={numeric}>
                {cell(filter)}
              </Td>
            ))}
          </Row>
        ))}
      </tbody>
    </Table>
  );
}

export function OriginBadge({ filter: { origin, merged } }: { filter: Filter }): ReactNode {
  return merged ? <Badge tone="accent">Merged</Badge> : <Badge>{ORIGIN_WORDS[origin]}</Badge>;
}
