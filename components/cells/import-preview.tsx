import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { Notice } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import type { FieldFault } from '@/lib/input-error';
import { spellRate } from '@/lib/parse-rate';
import { formatCount, listInWords } from '@/lib/units';
import { ACCESS_NAMES, hasCapacity, type Cell } from '@/server/engine/schemas/cell';
import type { CellImport, RateField } from '@/server/services/schemas/cell-list';

const rate =
  (field: RateField, unknown = '') =>
  (cell: Cell): string =>
    hasCapacity(cell) ? spellRate(cell[field]) : unknown;
const degrees = (value: number | undefined): number[] => (value === undefined ? [] : [Number(value.toFixed(6))]);

const COLUMNS: Record<string, (cell: Cell) => string> = {
  Mode: ({ mode }) => (mode === 'observe' ? 'Observe' : 'Enforce'),
  Downlink: rate('dlKbps', 'Unknown'),
  Uplink: rate('ulKbps', 'Unknown'),
  'GBR down': rate('gbrDlKbps'),
  'GBR up': rate('gbrUlKbps'),
  Policy: ({ policy }) => policy,
  Access: ({ access }) => (access ? ACCESS_NAMES[access] : ''),
  Area: ({ area = '' }) => area,
  Position: ({ latitude, longitude }) => [latitude, longitude].flatMap(degrees).join(', '),
  ECGI: ({ ecgi = '' }) => ecgi,
};

export function ImportPreview({ columns, notes, added, changed, unchanged, changes }: CellImport): ReactNode {
  const unused = columns.filter(({ readAs }) => readAs === null).map(({ heading }) => `“${heading}”`);
  return (
    <>
      <ul aria-label="Columns" className="flex flex-wrap gap-1.5 text-xs">
        {columns.map(
          ({ heading, readAs }) =>
            readAs && (
              <li key={heading} className="bg-raised flex items-center gap-1.5 rounded px-2 py-1">
                {heading.toLowerCase() !== readAs.toLowerCase() && (
                  <>
                    <span className="text-muted">{heading}</span>
                    <ArrowRight role="img" aria-label="is read as" className="text-faint size-3 shrink-0" />
                  </>
                )}
                <span className="font-medium">{heading.toLowerCase() === readAs.toLowerCase() ? heading : readAs}</span>
              </li>
            ),
        )}
      </ul>
      {unused.length > 0 && <p className="text-faint text-xs wrap-anywhere">Not used: {listInWords(unused)}.</p>}
      {notes.length > 0 && <Notice>{notes.join(' ')}</Notice>}
      <h3 className="font-semibold">
        {formatCount(added)} new · {formatCount(changed)} changed · {formatCount(unchanged)} unchanged
        {added + changed > changes.length && (
          <span className="text-faint ml-2 text-xs font-normal">The first {changes.length} are shown.</span>
        )}
      </h3>
      {changes.length > 0 && <Changes changes={changes} />}
    </>
  );
}

function Changes({ changes }: Pick<CellImport, 'changes'>): ReactNode {
  const columns = Object.entries(COLUMNS).filter(([, spell]) =>
    changes.some(({ before, after }) => spell(after) !== (before ? spell(before) : '')),
  );
  return (
    <div className="flex max-h-[44dvh] flex-col rounded-md border">
      <Table label="Changes">
        <thead>
          <tr>
            <Th>Cell</Th>
            {columns.map(([name]) => (
              <Th key={name}>{name}</Th>
            ))}
          </tr>
        </thead>
        <tbody>
          {changes.map(({ before, after }) => (
            <Row key={after.id}>
              <Td className="max-w-56 truncate font-medium">
                {after.id} {!before && <Badge tone="accent">New</Badge>}
              </Td>
              {columns.map(([name, spell]) => (
                <Td key={name} className="text-muted py-1.5 text-xs tabular-nums">
                  <Value was={before ? spell(before) : undefined} is={spell(after)} />
                </Td>
              ))}
            </Row>
          ))}
        </tbody>
      </Table>
    </div>
  );
}

function Value({ was, is }: { was: string | undefined; is: string }): ReactNode {
  if (was === undefined || was === is) return is || '–';
  return (
    <>
      {was && <del className="text-faint block">{was}</del>}
      <ins className="text-accent font-medium no-underline">{is || 'None'}</ins>
    </>
  );
}

export function ImportFaults({ faults, message }: { faults: readonly FieldFault[]; message: string }): ReactNode {
  if (faults.length === 0) return <Notice tone="danger">{message}</Notice>;
  return (
    <>
      <Notice tone="danger">Nothing was imported. Mend these, and choose the file again.</Notice>
      <ul aria-label="Errors" tabIndex={0} className="max-h-[44dvh] divide-y overflow-y-auto rounded-md border">
        {faults.map((fault, index) => (
          <li key={index} className="grid gap-x-4 px-3 py-1.5 wrap-anywhere sm:grid-cols-[18rem_1fr]">
            <span className="font-medium">{fault.field}</span>{' '}
            <span className="text-muted first-letter:uppercase">{fault.message}</span>
          </li>
        ))}
      </ul>
    </>
  );
}
