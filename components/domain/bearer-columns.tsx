import type { ReactNode } from 'react';
import { Td, Th } from '@/components/ui/table';
import { Demand } from './demand';

/** The second has room for the padding of a table's last column. */
export function RateHeadings(): ReactNode {
  return (
    <>
      <Th numeric className="w-22">
        Down
      </Th>
      <Th numeric className="w-22 last:w-24">
        Up
      </Th>
    </>
  );
}

export function RateCells({ bearer }: { bearer: { dlKbps: number; ulKbps: number; estimated: boolean } }): ReactNode {
  return (
    <>
      <Td numeric>
        <Demand kbps={bearer.dlKbps} estimated={bearer.estimated} />
      </Td>
      <Td numeric>
        <Demand kbps={bearer.ulKbps} estimated={bearer.estimated} />
      </Td>
    </>
  );
}
