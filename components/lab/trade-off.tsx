import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Panel } from '@/components/ui/panel';
import { Table, Th } from '@/components/ui/table';

interface TradeOffProps {
  verdict: string;
  /** The setting that the rows differ in. */
  setting: string;
  headings: readonly string[];
  rows: readonly { name: string; isShipped: boolean; cells: readonly string[] }[];
}

/** A story's figures under several values of one setting. */
export function TradeOff({ verdict, setting, headings, rows }: TradeOffProps): ReactNode {
  return (
    <Panel title="The gain and its cost" hint={verdict}>
      <Table label="The gain and its cost" className="whitespace-normal">
        <thead>
          <tr>
            <Th>{setting}</Th>
            {headings.map((heading) => (
              <Th key={heading} numeric>
                {heading}
              </Th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, isShipped, cells }) => (
            <tr key={name} className={cn('border-t', isShipped && 'bg-raised/60 font-semibold')}>
              <th scope="row" className="py-2 pl-4 text-left font-medium whitespace-nowrap">
                {name}
                {isShipped && <span className="text-faint font-normal max-sm:hidden"> as shipped</span>}
              </th>
              {cells.map((text, column) => (
                <td key={column} className="px-2 text-right whitespace-nowrap tabular-nums last:pr-4">
                  {text}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
    </Panel>
  );
}
