import { ArrowDown, ArrowUp, Pencil, Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ArpValue } from '@/components/domain/qos';
import { Term } from '@/components/domain/term';
import { Button } from '@/components/ui/button';
import { Row, Table, Td, Th, UnseenTh } from '@/components/ui/table';
import { formatRate } from '@/lib/units';
import { SHIPPED_MEDIA_ROWS, type MediaRow } from '@/server/services/schemas/signalling';
import { MediaRowDialog } from './media-row-dialog';

interface MediaTableProps {
  rows: MediaRow[];
  fault: string | undefined;
  onChange: (rows: MediaRow[]) => void;
}

export function MediaTable({ rows, fault, onChange }: MediaTableProps): ReactNode {
  const [editing, edit] = useState<number | 'new'>();
  const buttonsFor = (row: MediaRow, index: number): ReactNode => {
    const others = rows.toSpliced(index, 1);
    return [
      { Icon: ArrowUp, label: 'Raise', off: index === 0, act: () => onChange(others.toSpliced(index - 1, 0, row)) },
      {
        Icon: ArrowDown,
        label: 'Lower',
        off: index === others.length,
        act: () => onChange(others.toSpliced(index + 1, 0, row)),
      },
      { Icon: Pencil, label: 'Edit', act: () => edit(index) },
      { Icon: X, label: 'Remove', act: () => onChange(others) },
    ].map(({ Icon, label, off, act }) => (
      <Button
        key={label}
        variant="ghost"
        size="icon"
        aria-label={`${label} row ${index + 1}`}
        disabled={off}
        onClick={act}
      >
        <Icon />
      </Button>
    ));
  };
  return (
    <div className="border-t">
      <div className="flex flex-wrap items-center gap-2 px-4 pt-4 pb-2">
        <div className="mr-auto">
          <h3 className="font-medium">Media table</h3>
          <p className="text-faint mt-0.5 text-xs">
            What an application’s request is given. The first row that applies wins.
          </p>
          {fault && <p className="text-danger text-xs">The table {fault}.</p>}
        </div>
        <Button variant="ghost" size="sm" onClick={() => onChange(SHIPPED_MEDIA_ROWS)}>
          Use the shipped rows
        </Button>
        <Button size="sm" onClick={() => edit('new')}>
          <Plus /> Add a row
        </Button>
      </div>
      <Table label="Media table">
        <thead>
          <tr>
            <Th className="w-10">#</Th>
            <Th>When</Th>
            <Th>Service</Th>
            <Th>
              <Term name="QCI" />
            </Th>
            <Th>
              <Term name="ARP" />
            </Th>
            <Th numeric>If no rate is asked</Th>
            <UnseenTh>Change</UnseenTh>
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <Row key={index}>
              <Td className="text-faint tabular-nums">{index + 1}</Td>
              <Td className="min-w-48 wrap-anywhere whitespace-normal first-letter:uppercase">{criteriaOf(row)}</Td>
              <Td className="max-w-56 truncate font-medium">{row.service}</Td>
              <Td className="tabular-nums">{row.qci}</Td>
              <Td>
                <ArpValue arp={row.arp} />
              </Td>
              <Td numeric>{row.fallbackKbps > 0 ? formatRate(row.fallbackKbps) : '–'}</Td>
              <Td className="text-right">{buttonsFor(row, index)}</Td>
            </Row>
          ))}
        </tbody>
      </Table>
      {editing !== undefined && (
        <MediaRowDialog
          row={editing === 'new' ? undefined : rows[editing]}
          // At the end, a new row would stand behind the one that takes everything.
          onDone={(row) => onChange(editing === 'new' ? [row, ...rows] : rows.with(editing, row))}
          onClose={() => edit(undefined)}
        />
      )}
    </div>
  );
}

function criteriaOf({ media, application, mcptt, mps, emergency, minPriority }: MediaRow): string {
  const identifier = (name: string, value: string | undefined): string | undefined =>
    value && (value === '*' ? `any ${name}` : `${name} “${value}”`);
  const criteria = [
    media,
    emergency !== undefined && (emergency ? 'emergency' : 'not an emergency'),
    identifier('application', application),
    identifier('MCPTT identifier', mcptt),
    identifier('MPS identifier', mps),
    minPriority !== undefined && `priority ${minPriority} or more`,
  ];
  return criteria.filter(Boolean).join(', ') || 'anything';
}
